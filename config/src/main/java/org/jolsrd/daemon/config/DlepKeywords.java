package org.jolsrd.daemon.config;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.ImmutableMap;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.net.MacAddress;
import org.jspecify.annotations.Nullable;

/** The keywords of an Interface block that concern radios in other boxes; see docs/dlep.md. */
final class DlepKeywords {
  static final int MAX_RADIOS = 8;

  private static final int USUAL_PORT = 854;
  private static final MacAddress NO_STATION = new MacAddress(0);

  final Keyword<Boolean> on;
  final Keyword<String> device;
  final Keyword<List<DlepSettings.Radio>> radios;
  final Keyword<Map<Address, MacAddress>> stations;

  DlepKeywords(Vocabulary vocabulary) {
    on = vocabulary.add("Dlep", Type.BOOLEAN, false);
    device =
        vocabulary.add(
            "DlepInterface", Type.matching("the name of an interface", "[\\w.@-]{1,15}"), null);
    radios =
        vocabulary.add(
            "DlepRadio",
            new Type<>(
                    "a radio's address, and perhaps a port",
                    DlepKeywords::readRadios,
                    DlepKeywords::print)
                .repeated((a, b) -> Stream.concat(a.stream(), b.stream()).distinct().toList()),
            null);
    stations =
        vocabulary.add(
            "DlepNeighbor DlepNeighbour",
            new Type<>(
                    "a neighbour's address and a MAC address",
                    DlepKeywords::readStations,
                    DlepKeywords::print)
                .repeated(
                    (a, b) ->
                        ImmutableMap.<Address, MacAddress>builder()
                            .putAll(a)
                            .putAll(b)
                            .buildKeepingLast()),
            null);
  }

  private static List<DlepSettings.Radio> readRadios(String first, Tokens rest)
      throws ConfigException {
    Set<DlepSettings.Radio> radios = new LinkedHashSet<>();
    for (String word = first; word != null; word = nextAddress(rest)) {
      Address address = Address.parse(word);
      checkArgument(address.isUnicast(), "%s is not an address that a radio can have", address);
      radios.add(
          new DlepSettings.Radio(
              address,
              rest.nextIs(next -> next.text().matches("\\d+"))
                  ? Type.integer(1, 65535).read("DlepRadio's port", rest)
                  : USUAL_PORT));
    }
    return List.copyOf(radios);
  }

  private static Map<Address, MacAddress> readStations(String first, Tokens rest)
      throws ConfigException {
    Map<Address, MacAddress> stations = new LinkedHashMap<>();
    for (String word = first; word != null; word = nextAddress(rest)) {
      Address neighbor = Address.parse(word);
      String mac = rest.value("a MAC address, or none").text();
      stations.put(neighbor, mac.equalsIgnoreCase("none") ? NO_STATION : MacAddress.parse(mac));
    }
    return Collections.unmodifiableMap(stations);
  }

  /** One statement may hold several entries. No keyword has a dot or a colon. */
  private static @Nullable String nextAddress(Tokens rest) throws ConfigException {
    return rest.nextIs(next -> next.text().matches(".*[.:].*"))
        ? rest.take("an address").text()
        : null;
  }

  private static String print(List<DlepSettings.Radio> radios) {
    return radios.stream()
        .map(radio -> radio.address() + (radio.port() == USUAL_PORT ? "" : " " + radio.port()))
        .collect(Collectors.joining(" "));
  }

  private static String print(Map<Address, MacAddress> stations) {
    return stations.entrySet().stream()
        .map(
            each ->
                each.getKey()
                    + " "
                    + (each.getValue().equals(NO_STATION) ? "none" : each.getValue()))
        .collect(Collectors.joining(" "));
  }

  void check(Options options, Family family, List<String> warnings) throws ConfigException {
    if (options.find(radios).orElse(List.of()).size() > MAX_RADIOS) {
      throw options.error("an interface can have at most " + MAX_RADIOS + " radios", radios);
    }
    for (Address neighbor : options.find(stations).orElse(Map.of()).keySet()) {
      if (neighbor.family() != family) {
        warnings.add(
            options.place(stations)
                + ": DlepNeighbor "
                + neighbor
                + " has no effect in an "
                + family
                + " mesh");
      }
    }
    for (Keyword<?> keyword : List.of(device, radios, stations)) {
      if (options.isSet(keyword) && !options.isSet(on)) {
        warnings.add(
            options.place(keyword) + ": " + keyword.name() + " has no effect without Dlep yes");
      }
    }
  }
}
