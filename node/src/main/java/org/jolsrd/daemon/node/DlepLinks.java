package org.jolsrd.daemon.node;

import static org.jolsrd.olsr.Nanos.SECOND;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jolsrd.daemon.config.DlepSettings;
import org.jolsrd.daemon.config.Options;
import org.jolsrd.daemon.config.PerInterface;
import org.jolsrd.dlep.internal.DlepState;
import org.jolsrd.dlep.internal.Introduction;
import org.jolsrd.dlep.internal.Match;
import org.jolsrd.dlep.internal.Matching;
import org.jolsrd.dlep.internal.MirrorFilter;
import org.jolsrd.dlep.internal.Radio;
import org.jolsrd.olsr.MeshInterface;
import org.jolsrd.olsr.Router;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.MacAddress;
import org.jolsrd.olsr.wire.MalformedException;
import org.jolsrd.olsr.wire.Message;
import org.jolsrd.rate.RadioLink;
import org.jolsrd.sensing.NeighborManager;
import org.jolsrd.sensing.Presence;
import org.jspecify.annotations.Nullable;

/** What the DLEP radios of one interface mean for its links. */
final class DlepLinks {
  /** Packets that come so soon after a Destination Down may have been on their way before it. */
  private static final long IN_FLIGHT_NANOS = 2 * SECOND;

  /** Beacons or HELLOs in a row, after which a neighbour is no rival for a station. */
  private static final int SILENT_PERIODS = 8;

  /** Each is held against every station, every second. */
  private static final int MAX_INTRODUCTIONS = 64;

  private record Down(MacAddress station, long sinceNanos) {}

  private record Heard(Introduction introduction, long expiresNanos) {}

  private final NeighborManager neighbors;
  private final MirrorFilter mirrors = new MirrorFilter();
  private final DlepRates rates = new DlepRates();
  private final Map<Address, Heard> introductions = new HashMap<>();

  /** The neighbours whose station is down. */
  private final Map<Address, Down> down = new HashMap<>();

  private List<Radio> radios = List.of();
  private Matching matching = new Matching(List.of(), null, List.of());
  private long introductionDueNanos = Long.MIN_VALUE;

  DlepLinks(NeighborManager neighbors) {
    this.neighbors = neighbors;
  }

  void onRadios(long nowNanos, List<Radio> latest, @Nullable MacAddress ownMac, Options options) {
    radios = latest;
    introductions.keySet().retainAll(neighbors.neighbors());
    introductions.values().removeIf(heard -> heard.expiresNanos <= nowNanos);
    Map<Address, MacAddress> settings = DlepSettings.of(options).stations();
    down.keySet().retainAll(neighbors.neighbors());
    down.keySet().removeAll(down.keySet().stream().filter(each -> !isDown(each)).toList());
    down.values().removeIf(each -> radios.stream().anyMatch(radio -> radio.reaches(each.station)));
    List<Matching.Neighbor> present =
        neighbors.neighbors().stream()
            .sorted()
            .filter(neighbor -> !isDown(neighbor) && !isSilent(nowNanos, neighbor))
            .map(neighbor -> describe(neighbor, settings.get(neighbor)))
            .toList();
    matching = new Matching(mirrors.apply(radios, present.size()), ownMac, present);
    rates.onStations(
        nowNanos,
        matching.matches().values().stream()
            .flatMap(match -> Stream.ofNullable(match.destination()))
            .collect(Collectors.toSet()),
        options.get(PerInterface.NOISE_FLOOR));
  }

  private boolean isSilent(long nowNanos, Address neighbor) {
    Presence presence = neighbors.presence(neighbor);
    return presence == null || presence.lostNanos(SILENT_PERIODS) <= nowNanos;
  }

  private Matching.Neighbor describe(Address neighbor, @Nullable MacAddress setting) {
    Heard heard = introductions.get(neighbor);
    return new Matching.Neighbor(
        neighbor, neighbors.mac(neighbor), setting, heard == null ? null : heard.introduction);
  }

  /** Gives the neighbours that were behind the station. */
  List<Address> onDown(long nowNanos, MacAddress station) {
    List<Address> behind =
        matching.matches().entrySet().stream()
            .filter(entry -> entry.getValue().isAt(station))
            .map(Map.Entry::getKey)
            .toList();
    behind.forEach(neighbor -> down.put(neighbor, new Down(station, nowNanos)));
    return behind;
  }

  /** A neighbour that is heard again is back, whatever a radio says or a match was worth. */
  boolean isDown(Address neighbor) {
    Down entry = down.get(neighbor);
    if (entry == null) {
      return false;
    }
    Presence presence = neighbors.presence(neighbor);
    return presence == null || presence.heardNanos() - entry.sinceNanos < IN_FLIGHT_NANOS;
  }

  @Nullable RadioLink link(long nowNanos, Address neighbor) {
    Match match = matching.matches().get(neighbor);
    return match == null ? null : rates.link(nowNanos, match);
  }

  boolean hasSession() {
    return radios.stream().anyMatch(Radio::inSession);
  }

  /** Sends the introduction if it is due. */
  void introduce(long nowNanos, Router router, MeshInterface via) {
    Introduction own =
        nowNanos < introductionDueNanos ? null : matching.introduction(via.address());
    if (own != null) {
      introductionDueNanos = nowNanos + Introduction.INTERVAL_NANOS;
      router.tell(
          nowNanos, via.name(), Introduction.TYPE, Introduction.VALIDITY_NANOS, own.encode());
    }
  }

  void onMessage(long nowNanos, Address source, Message message) throws MalformedException {
    if (message.type() == Introduction.TYPE && neighbors.neighbors().contains(source)) {
      Introduction introduction = Introduction.decode(source.family(), message.body());
      if (introduction.sender().equals(source)
          && (introductions.size() < MAX_INTRODUCTIONS || introductions.containsKey(source))) {
        introductions.put(source, new Heard(introduction, nowNanos + Introduction.VALIDITY_NANOS));
      }
    }
  }

  DlepState state() {
    return new DlepState(radios, matching.matches(), matching.unmatched());
  }

  /** The neighbours whose MAC address the kernel should be asked for. */
  List<Address> unresolved() {
    return !hasSession()
        ? List.of()
        : neighbors.neighbors().stream()
            .filter(
                neighbor ->
                    neighbors.mac(neighbor) == null || !matching.matches().containsKey(neighbor))
            .toList();
  }
}
