package org.jolsrd.daemon.plugin.web;

import static org.jolsrd.olsr.Nanos.SECOND;

import com.google.common.collect.EvictingQueue;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Queue;
import java.util.function.Function;
import org.jolsrd.daemon.io.Loop;
import org.jolsrd.daemon.plugin.RoutingAccess;
import org.jolsrd.daemon.util.Json;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.rate.RadioLink;
import org.jspecify.annotations.Nullable;

/** The last five minutes of each radio link's SNR and rate. */
final class History {
  static final long STEP_NANOS = 2 * SECOND;

  private static final int STEPS = 150;
  private static final int MAX_LINKS = 256;

  private record Sample(float snrDb, float mbps) {
    static final Sample GAP = new Sample(Float.NaN, Float.NaN);

    static Sample of(@Nullable RadioLink link) {
      return link == null
          ? GAP
          : new Sample(
              (float) Math.rint(10 * link.snrDb()) / 10, (float) link.transmission().rate().mbps());
    }
  }

  /** By link, oldest first, and always full. */
  private final Map<Address, Queue<Sample>> series = new HashMap<>();

  static Map<Address, RadioLink> sample(RoutingAccess routing) {
    Map<Address, RadioLink> links = new HashMap<>();
    routing
        .bindings()
        .keySet()
        .forEach(name -> links.putAll(routing.radios().links(Loop.nowNanos(), name)));
    return links;
  }

  synchronized void add(Map<Address, RadioLink> links) {
    for (Address remote : links.keySet()) {
      if (series.size() < MAX_LINKS) {
        series.computeIfAbsent(remote, unused -> gaps());
      }
    }
    series.forEach((remote, samples) -> samples.add(Sample.of(links.get(remote))));
    series.values().removeIf(samples -> samples.stream().allMatch(Sample.GAP::equals));
  }

  private static Queue<Sample> gaps() {
    Queue<Sample> samples = EvictingQueue.create(STEPS);
    samples.addAll(Collections.nCopies(STEPS, Sample.GAP));
    return samples;
  }

  synchronized String json() {
    Json json = new Json(false);
    return json.object(
            () ->
                series.forEach(
                    (remote, samples) ->
                        json.name(remote.toString())
                            .object(
                                () -> {
                                  column(json.name("snr_db"), samples, Sample::snrDb);
                                  column(json.name("rate_mbps"), samples, Sample::mbps);
                                })))
        .toString();
  }

  private static void column(Json json, Queue<Sample> samples, Function<Sample, Float> part) {
    json.array(
        samples, sample -> json.value(part.apply(sample).isNaN() ? null : part.apply(sample)));
  }
}
