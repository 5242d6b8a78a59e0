package org.jolsrd.dlep.internal;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.MacAddress;
import org.jspecify.annotations.Nullable;

/**
 * Finds the station that each neighbour is behind. RFC 8175 has a radio name the far router, but
 * many can only name the far radio. Where the evidence fits more than one station, none is chosen.
 */
public final class Matching {
  /** The setting for a neighbour that is on our side of the air. */
  static final MacAddress NO_STATION = new MacAddress(0);

  /** Elimination can free one neighbour after another; this bounds the work. */
  private static final int MAX_ROUNDS = 4;

  /**
   * An OLSR neighbour on the interface.
   *
   * @param setting the station that the file names for it
   */
  public record Neighbor(
      Address address,
      @Nullable MacAddress mac,
      @Nullable MacAddress setting,
      @Nullable Introduction introduction) {}

  private final List<Radio> radios;
  private final List<Address> addresses;
  private final @Nullable MacAddress ownMac;
  private final List<MacAddress> radioMacs;
  private final Map<MacAddress, Destination> stations = new TreeMap<>();
  private final Map<Address, Destination> byAddress = new HashMap<>();
  private final Set<MacAddress> free;
  private final List<Neighbor> open = new ArrayList<>();
  private final Map<Address, Match> matches = new TreeMap<>();
  private final Map<MacAddress, MacAddress> routers = new HashMap<>();

  public Matching(List<Radio> allRadios, @Nullable MacAddress ownMac, List<Neighbor> neighbors) {
    this.ownMac = ownMac;
    addresses = neighbors.stream().map(Neighbor::address).toList();
    radios = allRadios.stream().filter(Radio::inSession).toList();
    radioMacs =
        radios.stream().flatMap(radio -> Stream.ofNullable(radio.mac())).distinct().toList();
    // Of two radios that reach one station, nobody knows which the bridge uses.
    radios.stream()
        .flatMap(radio -> radio.destinations().stream())
        .forEach(each -> stations.merge(each.mac(), each, Matching::slower));
    stations.values().forEach(each -> each.addresses().forEach(ip -> byAddress.put(ip, each)));
    free = new TreeSet<>(stations.keySet());
    neighbors.forEach(this::matchByName);
    for (int round = 0; round < MAX_ROUNDS; round++) {
      if (!eliminate()) {
        break;
      }
    }
    List.copyOf(open).forEach(this::matchIndirectly);
    matchTheLast();
  }

  private static Destination slower(Destination a, Destination b) {
    return a.kbps() == 0 || (b.kbps() > 0 && b.kbps() < a.kbps()) ? b : a;
  }

  /** By the neighbour's address, for those that have one. */
  public Map<Address, Match> matches() {
    return Collections.unmodifiableMap(matches);
  }

  /** The neighbours that have no match. */
  public List<Address> unmatched() {
    return addresses.stream().filter(address -> !matches.containsKey(address)).toList();
  }

  /** What to tell the neighbours; null without a session. */
  public @Nullable Introduction introduction(Address self) {
    return radios.isEmpty()
        ? null
        : new Introduction(
            self,
            radioMacs,
            stations.values().stream()
                .sorted(Comparator.comparing(each -> !routers.containsKey(each.mac())))
                .limit(Introduction.MAX_STATIONS)
                .map(
                    each ->
                        new Introduction.Station(
                            each.mac(),
                            routers.get(each.mac()),
                            each.transmitKbps(),
                            each.receiveKbps()))
                .toList());
  }

  private void matchByName(Neighbor neighbor) {
    Destination own = neighbor.mac == null ? null : stations.get(neighbor.mac);
    own = own == null ? byAddress.get(neighbor.address) : own;
    List<MacAddress> itsRadios =
        neighbor.introduction == null ? List.of() : neighbor.introduction.radios();
    MacAddress itsRadio = itsRadios.stream().filter(stations::containsKey).findFirst().orElse(null);
    if (NO_STATION.equals(neighbor.setting)) {
      matches.put(neighbor.address, new Match(Match.Rule.CABLE, null, 0));
    } else if (neighbor.setting != null) {
      // While that station is away, no guess takes its place.
      if (stations.containsKey(neighbor.setting)) {
        take(neighbor, Match.Rule.SETTING, neighbor.setting);
      }
    } else if (own != null) {
      take(neighbor, Match.Rule.ADDRESS, own.mac());
    } else if (radioMacs.stream()
        .anyMatch(mac -> mac.equals(neighbor.mac) || itsRadios.contains(mac))) {
      matches.put(neighbor.address, new Match(Match.Rule.CABLE, null, 0));
    } else if (itsRadio != null) {
      take(neighbor, Match.Rule.RADIO_ADDRESS, itsRadio);
    } else {
      open.add(neighbor);
    }
  }

  /** A radio never lists itself, so a neighbour's radio is none of the stations that it lists. */
  private List<MacAddress> candidates(Introduction introduction) {
    return free.stream().filter(station -> !introduction.lists(station)).toList();
  }

  /** Tells whether it matched any. */
  private boolean eliminate() {
    record Claim(Neighbor neighbor, Match.Rule rule, List<MacAddress> radios) {}
    Map<MacAddress, List<Claim>> claims = new TreeMap<>();
    for (Neighbor neighbor : open) {
      Introduction introduction = neighbor.introduction;
      if (introduction == null) {
        continue;
      }
      List<MacAddress> possible = candidates(introduction);
      Introduction.Station view = introduction.towards(ownMac);
      Match.Rule rule = possible.size() > 1 ? Match.Rule.EQUAL_RATES : Match.Rule.ELIMINATION;
      if (rule == Match.Rule.EQUAL_RATES && view != null) {
        possible = possible.stream().filter(station -> mirrors(station, view)).toList();
      }
      if (possible.size() == 1) {
        claims
            .computeIfAbsent(possible.get(0), unused -> new ArrayList<>())
            .add(new Claim(neighbor, rule, introduction.radios()));
      }
    }
    // Several routers may claim one station only if they share a radio.
    claims
        .values()
        .removeIf(
            rivals ->
                rivals.size() > 1
                    && rivals.stream()
                        .anyMatch(each -> Collections.disjoint(each.radios, rivals.get(0).radios)));
    claims.forEach(
        (station, winners) -> winners.forEach(each -> take(each.neighbor, each.rule, station)));
    return !claims.isEmpty();
  }

  private boolean mirrors(MacAddress station, Introduction.Station view) {
    return requireNonNull(stations.get(station)).mirrors(view.transmitKbps(), view.receiveKbps());
  }

  /** For a neighbour whose own station is not to be found. */
  private void matchIndirectly(Neighbor neighbor) {
    Introduction introduction = neighbor.introduction;
    if (introduction == null) {
      return;
    }
    Introduction.Station view = introduction.towards(ownMac);
    MacAddress accessPoint =
        radios.stream()
            .filter(radio -> radio.destinations().size() == 1)
            .map(radio -> radio.destinations().get(0).mac())
            .filter(introduction::lists)
            .findFirst()
            .orElse(null);
    if (accessPoint != null) {
      take(neighbor, Match.Rule.ACCESS_POINT, accessPoint);
    } else if (view != null && view.receiveKbps() > 0 && !candidates(introduction).isEmpty()) {
      matches.put(
          neighbor.address, new Match(Match.Rule.NEIGHBOR_REPORT, null, view.receiveKbps()));
    }
  }

  /**
   * One neighbour and one station are left, as on a point-to-point link. What is left over on a
   * radio that does name routers is some other host, though.
   */
  private void matchTheLast() {
    if (open.size() != 1 || free.size() != 1 || open.get(0).introduction != null) {
      return;
    }
    MacAddress station = free.iterator().next();
    Set<MacAddress> named =
        matches.values().stream()
            .filter(match -> match.rule() == Match.Rule.ADDRESS)
            .map(match -> requireNonNull(match.destination()).mac())
            .collect(Collectors.toSet());
    if (radios.stream()
        .map(radio -> radio.destinations().stream().map(Destination::mac).toList())
        .noneMatch(listed -> listed.contains(station) && !Collections.disjoint(listed, named))) {
      take(open.get(0), Match.Rule.ELIMINATION, station);
    }
  }

  private void take(Neighbor neighbor, Match.Rule rule, MacAddress station) {
    matches.put(neighbor.address, Match.of(rule, requireNonNull(stations.get(station))));
    open.remove(neighbor);
    if (rule != Match.Rule.ACCESS_POINT) {
      free.remove(station);
      if (neighbor.mac != null) {
        routers.putIfAbsent(station, neighbor.mac);
      }
    }
  }
}
