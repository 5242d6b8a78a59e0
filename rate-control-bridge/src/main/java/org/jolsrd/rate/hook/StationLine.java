package org.jolsrd.rate.hook;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.stream.Collectors.joining;
import static org.jolsrd.rate.hook.Values.option;
import static org.jolsrd.rate.hook.Values.unless;

import com.google.common.base.Splitter;
import com.google.common.collect.Maps;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import org.jolsrd.lqe.Capabilities;
import org.jolsrd.lqe.Counts;
import org.jolsrd.lqe.Rate;
import org.jolsrd.olsr.net.MacAddress;

/** Reads and writes the "station" line. */
final class StationLine {
  private static final Splitter COLONS = Splitter.on(':');

  private StationLine() {}

  static Report.Station read(Line line) {
    Map<Rate, Counts> counts = new TreeMap<>();
    for (String item : line.list("tx", Function.identity())) {
      int colon = Math.max(0, item.indexOf(':'));
      counts.put(
          Values.legacyRate(item.substring(0, colon)), Values.counts(item.substring(colon + 1)));
    }
    Map<Rate, Long> sends = new HashMap<>();
    for (List<String> parts : line.list("mcs", COLONS::splitToList)) {
      checkArgument(parts.size() >= 4, "an item of mcs= has too few parts");
      Values.namedRate(parts.get(0))
          .ifPresent(
              rate -> {
                counts.put(
                    rate, new Counts(Values.count(parts.get(1)), Values.count(parts.get(2))));
                sends.put(rate, Values.count(parts.get(3)));
              });
    }
    Rate bitrate = line.optional("bitrate", Values::legacyRate);
    return new Report.Station(
        MacAddress.parse(line.argument()),
        line.optional("signal", StationLine::dbm),
        line.optional("noise", StationLine::dbm),
        line.list("rates", Values::legacyRate),
        counts,
        line.orElse("bitname", Values::namedRate, Optional.<Rate>empty()).orElse(bitrate),
        line.optional("total", Values::counts),
        new StationDetail(
            new Capabilities(
                line.list("supports", Values::namedRate).stream()
                    .flatMap(Optional::stream)
                    .toList()),
            line.optional("age", text -> (int) Math.min(Integer.MAX_VALUE, Values.count(text))),
            sends,
            line.optional("held", "yes"::equals),
            line.optional("frames", Values::count),
            line.optional("bytes", Values::count)));
  }

  static String write(Report.Station station) {
    StationDetail detail = station.detail();
    Rate bitrate = station.bitrate();
    return "station "
        + station.mac()
        + option("signal", station.signalDbm(), String::valueOf)
        + option("noise", station.noiseDbm(), String::valueOf)
        + option("age", detail.ageMillis(), String::valueOf)
        + " rates="
        + Values.rates(station.rates())
        + unless("", "supports", Values.rates(detail.capabilities().tops()))
        + " tx="
        + items(station, true)
        + unless("", "mcs", items(station, false))
        + option("held", detail.held(), Values::text)
        + option("bitrate", bitrate, rate -> String.valueOf(rate.kbps()))
        + (bitrate == null || bitrate.isLegacy() ? "" : " bitname=" + bitrate)
        + option("total", station.total(), Values::text)
        + option("frames", detail.frames(), String::valueOf)
        + option("bytes", detail.bytes(), String::valueOf);
  }

  private static String items(Report.Station station, boolean legacy) {
    Map<Rate, Long> sends = station.detail().sends();
    return Maps.filterKeys(station.counts(), rate -> rate.isLegacy() == legacy).entrySet().stream()
        .map(
            item ->
                Values.text(item.getKey())
                    + ":"
                    + Values.text(item.getValue())
                    + (legacy
                        ? ""
                        : ":" + sends.getOrDefault(item.getKey(), item.getValue().attempts())))
        .collect(joining(","));
  }

  private static Integer dbm(String text) {
    return Values.number(text, -150, 50);
  }
}
