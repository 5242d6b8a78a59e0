package org.jolsrd.daemon.status.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jolsrd.daemon.config.DlepSettings;
import org.jolsrd.daemon.status.Status;
import org.jolsrd.daemon.status.internal.Doctor.Finding;
import org.jolsrd.daemon.status.internal.Doctor.Severity;
import org.jolsrd.daemon.util.Json;
import org.jolsrd.daemon.util.Text;
import org.jolsrd.dlep.internal.Destination;
import org.jolsrd.dlep.internal.DlepState;
import org.jolsrd.dlep.internal.Match;
import org.jolsrd.dlep.internal.Radio;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.MacAddress;
import org.jspecify.annotations.Nullable;

/** What olsrctl dlep and olsrctl doctor say of the radios in other boxes. */
final class DlepReport {
  private static final int MAX_NAMED = 8;

  private final Status status;
  private final Map<String, DlepState> states = new TreeMap<>();

  DlepReport(Status status, StatusQueries.LiveState live) {
    this.status = status;
    for (String name : status.bindings().keySet()) {
      DlepState state = status.config().usesDlep(name) ? live.dlep(name) : null;
      if (state != null) {
        states.put(name, state);
      }
    }
  }

  void write(Json json) {
    json.objects(
        states.entrySet(),
        entry -> {
          DlepState state = entry.getValue();
          json.put("interface", entry.getKey());
          json.name("radios").objects(state.radios(), radio -> write(json, radio));
          json.name("neighbors")
              .objects(
                  Stream.concat(state.matches().keySet().stream(), state.unmatched().stream())
                      .toList(),
                  neighbor -> write(json.put("address", neighbor), state.matches().get(neighbor)));
        });
  }

  private static void write(Json json, Radio radio) {
    json.put("address", radio.point().address())
        .put("port", radio.point().port())
        .put("mac", radio.mac())
        .put("description", radio.description().isEmpty() ? null : radio.description())
        .put("session", radio.inSession())
        .put("trouble", radio.trouble());
    json.name("stations")
        .objects(
            radio.destinations(),
            station ->
                json.put("mac", station.mac())
                    .put("transmit_mbps", mbps(station.transmitKbps()))
                    .put("receive_mbps", mbps(station.receiveKbps()))
                    .put("signal_dbm", station.signalDbm())
                    .put("noise_dbm", station.noiseDbm())
                    .put("frames", station.frames())
                    .put("retries", station.retries())
                    .put("failures", station.failures()));
  }

  private static void write(Json json, @Nullable Match match) {
    Destination station = match == null ? null : match.destination();
    json.put("station", station == null ? null : station.mac())
        .put("matched_by", match == null ? null : Text.lower(match.rule()));
  }

  private static @Nullable Double mbps(int kbps) {
    return kbps == 0 ? null : Double.valueOf(kbps / 1000.0);
  }

  List<Finding> findings() {
    List<Finding> findings = new ArrayList<>();
    states.forEach(
        (name, state) -> {
          checkSessions(name, state, findings);
          checkMatches(name, state, findings);
        });
    return findings;
  }

  private void checkSessions(String name, DlepState state, List<Finding> findings) {
    List<Radio> ours =
        state.radios().stream().filter(radio -> !Radio.FAR_END.equals(radio.trouble())).toList();
    if (ours.isEmpty()) {
      String device = DlepSettings.of(status.config().interfaceNamed(name).options()).device();
      findings.add(
          new Finding(
              Severity.PROBLEM,
              name
                  + ": no DLEP radio answers"
                  + (device == null ? "" : " on " + device)
                  + ", so no rate is known",
              "check that the interface is up, that the radio runs DLEP and has no other router, and that the firewall lets UDP from port 854 in; or name it with DlepRadio"));
    }
    for (Radio radio : ours) {
      if (!radio.inSession()) {
        findings.add(
            new Finding(
                Severity.PROBLEM,
                name
                    + ": no DLEP session with the radio at "
                    + radio.point()
                    + ": "
                    + radio.trouble(),
                "check the radio; its links have no rate until it is back"));
      }
    }
  }

  private static void checkMatches(String name, DlepState state, List<Finding> findings) {
    if (!state.unmatched().isEmpty() && state.radios().stream().anyMatch(Radio::inSession)) {
      List<MacAddress> spare =
          state.radios().stream()
              .flatMap(radio -> radio.destinations().stream())
              .filter(station -> state.behind(station).isEmpty())
              .map(Destination::mac)
              .distinct()
              .toList();
      boolean anyRate = state.matches().values().stream().anyMatch(match -> match.kbps() > 0);
      findings.add(
          new Finding(
              anyRate && spare.isEmpty() ? Severity.NOTE : Severity.PROBLEM,
              name
                  + ": no station of the radio matches "
                  + some(state.unmatched())
                  + ", so no rate is known; "
                  + (spare.isEmpty() ? "the radio lists no other" : "left over: " + some(spare)),
              "write DlepNeighbor "
                  + state.unmatched().get(0)
                  + " and the station's MAC address, or none if it is on the cable; olsrctl dlep lists the stations"));
    }
    if (state.unmatched().isEmpty() && isAllOnTheCable(state)) {
      findings.add(
          new Finding(
              Severity.NOTE,
              name
                  + ": the radio has a station, but every neighbour seems to be on this side of the air",
              "if one is not, its radio has answered here too; name this node's own with DlepRadio"));
    }
    List<Address> rateless =
        state.matches().entrySet().stream()
            .filter(entry -> entry.getValue().destination() != null && entry.getValue().kbps() == 0)
            .map(Map.Entry::getKey)
            .toList();
    if (!rateless.isEmpty()) {
      findings.add(
          new Finding(
              Severity.PROBLEM,
              name + ": the radio gives no rate for " + some(rateless),
              "check the radio's source of data, or set FixedRate"));
    }
  }

  private static boolean isAllOnTheCable(DlepState state) {
    return !state.matches().isEmpty()
        && state.matches().values().stream().allMatch(match -> match.rule() == Match.Rule.CABLE)
        && state.radios().stream().anyMatch(radio -> !radio.destinations().isEmpty());
  }

  private static String some(List<?> items) {
    return items.stream().limit(MAX_NAMED).map(String::valueOf).collect(Collectors.joining(", "))
        + (items.size() > MAX_NAMED ? " and more" : "");
  }
}
