package org.jolsrd.daemon.config;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;

/** The keywords that price cables and tunnels. docs/policy.md describes them. */
public final class CableKeywords {
  /** Which devices' speeds are believed. */
  public enum PortSpeed {
    /** Those of physical ports. */
    AUTO,
    YES,
    NO
  }

  /** RFC 9616 adds at most 150 to a nominal cost of 96. */
  private static final double USUAL_RTT_PENALTY = 1.5;

  private static final Type<Double> RTT_SECONDS = Type.number(0, 2);

  public final Keyword<PortSpeed> portSpeed;
  public final Keyword<Double> rttPenalty;
  public final Keyword<Double> rttMin;
  public final Keyword<Double> rttMax;

  /** Mb/s by the neighbour's interface address, from lines of the form FixedRate ADDRESS RATE. */
  private final Keyword<Map<Address, Double>> neighborRates =
      Keyword.derived("FixedRate", Map.of());

  CableKeywords(Vocabulary all) {
    portSpeed = all.add("PortSpeed", Type.choice(PortSpeed.class), PortSpeed.AUTO);
    rttPenalty =
        all.add("RttPenalty", Type.number(0, 100).or("no", 0.0).or("yes", USUAL_RTT_PENALTY), 0.0);
    rttMin = all.add("RttMin", RTT_SECONDS, 0.01);
    rttMax = all.add("RttMax", RTT_SECONDS, 0.12);
  }

  /** The FixedRate of single neighbours, with those of InterfaceDefaults. */
  public Map<Address, Double> neighborRates(Options options) {
    Map<Address, Double> rates = new TreeMap<>();
    options.inEveryScope(neighborRates).forEach(rates::putAll);
    return rates;
  }

  /** Whether an interface has anything that the other ends of its links are to follow. */
  public boolean setsTerms(Options options) {
    return options.isSet(PerInterface.FIXED_RATE)
        || options.isSet(neighborRates)
        || options.get(rttPenalty) > 0;
  }

  /** Reads what follows FixedRate: a rate, perhaps after an address or the word default. */
  void readFixedRate(Tokens tokens, Options options) throws ConfigException {
    Keyword<Double> plain = PerInterface.FIXED_RATE;
    if (!tokens.nextIs(next -> next.text().matches(".*(:|\\..*\\.).*"))) {
      if (tokens.nextIs(next -> next.is("default"))) {
        tokens.take("default");
      }
      options.read(plain, tokens);
      return;
    }
    Address neighbor = Type.ADDRESS.read(plain.name(), tokens);
    Map<Address, Double> rates = new TreeMap<>(options.own(neighborRates));
    rates.put(neighbor, plain.type.read(plain.name(), tokens));
    options.set(neighborRates, rates, tokens.last().place());
  }

  Stream<String> neighborLines(Options options) {
    return neighborRates(options).entrySet().stream()
        .map(
            each ->
                "FixedRate "
                    + each.getKey()
                    + " "
                    + PerInterface.FIXED_RATE.type.print(each.getValue()));
  }

  void check(Options options, Family family, List<String> warnings) throws ConfigException {
    if (options.get(rttMin) >= options.get(rttMax)) {
      throw options.error("RttMax must be above RttMin; both are in seconds", rttMax, rttMin);
    }
    neighborRates(options).keySet().stream()
        .filter(neighbor -> neighbor.family() != family)
        .forEach(
            neighbor ->
                warnings.add(
                    options.place(neighborRates)
                        + ": FixedRate "
                        + neighbor
                        + " has no effect in an "
                        + family
                        + " mesh"));
  }
}
