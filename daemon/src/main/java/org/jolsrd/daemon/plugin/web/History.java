package org.jolsrd.daemon.plugin.web;

import static java.util.Objects.requireNonNull;
import static org.jolsrd.olsr.Nanos.SECOND;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.jolsrd.daemon.io.Loop;
import org.jolsrd.daemon.plugin.RoutingAccess;
import org.jolsrd.daemon.util.Json;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.rate.RadioLink;

/** The last five minutes of each radio link's SNR and rate. */
final class History {
  static final long STEP_NANOS = 2 * SECOND;

  private static final int STEPS = 150;
  private static final int MAX_LINKS = 256;

  /** By link: SNRs and rates in turn, oldest first, NaN where there was no data. */
  private final Map<Address, float[]> series = new HashMap<>();

  static Map<Address, RadioLink> sample(RoutingAccess routing) {
    Map<Address, RadioLink> links = new HashMap<>();
    routing
        .bindings()
        .keySet()
        .forEach(name -> links.putAll(routing.node().radioLinks(Loop.nowNanos(), name)));
    return links;
  }

  synchronized void add(Map<Address, RadioLink> links) {
    for (Address remote : links.keySet()) {
      if (series.size() < MAX_LINKS && series.putIfAbsent(remote, new float[2 * STEPS]) == null) {
        Arrays.fill(requireNonNull(series.get(remote)), Float.NaN);
      }
    }
    series.forEach(
        (remote, values) -> {
          RadioLink link = links.get(remote);
          System.arraycopy(values, 2, values, 0, values.length - 2);
          values[values.length - 2] =
              link == null ? Float.NaN : Math.round(10 * link.snrDb()) / 10f;
          values[values.length - 1] =
              link == null ? Float.NaN : (float) link.transmission().rate().mbps();
        });
    series
        .values()
        .removeIf(
            values -> IntStream.range(0, values.length).allMatch(i -> Float.isNaN(values[i])));
  }

  synchronized String json() {
    Json json = new Json(false);
    return json.object(
            () ->
                series.forEach(
                    (remote, values) ->
                        json.name(remote.toString())
                            .object(
                                () -> {
                                  column(json.name("snr_db"), values, 0);
                                  column(json.name("rate_mbps"), values, 1);
                                })))
        .toString();
  }

  private static void column(Json json, float[] values, int offset) {
    json.array(
        IntStream.range(0, STEPS).mapToObj(step -> values[2 * step + offset]).toList(),
        value -> json.value(value.isNaN() ? null : value));
  }
}
