package org.jolsrd.daemon.status;

import java.util.Locale;
import java.util.stream.Stream;
import org.jolsrd.daemon.config.PerInterface;
import org.jolsrd.daemon.util.Json;
import org.jolsrd.olsr.Metric;
import org.jolsrd.olsr.RouterSnapshot.LinkState;
import org.jolsrd.rate.RadioLink;

/** The JSON that olsrctl shows. Its keys are part of the public interface. */
public final class Views {
  private Views() {}

  public static void routes(Status status, Json json) {
    json.objects(
        status.routes(),
        route ->
            json.put("destination", route.destination())
                .put("next_hop", route.nextHop())
                .put("interface", route.interfaceName())
                .put("originator", route.originator())
                .put("hops", route.hops())
                .put("cost", (double) route.cost() / Metric.UNIT_COST, 3));
  }

  public static void neighbors(Status status, Json json) {
    json.objects(
        status.router().neighbors(),
        neighbor ->
            json.put("address", neighbor.address())
                .put("symmetric", neighbor.symmetric())
                .put("mpr", neighbor.mpr())
                .put("mpr_selector", neighbor.mprSelector())
                .put("willingness", neighbor.willingness())
                .name("two_hops")
                .array(neighbor.twoHops(), json::value));
  }

  public static void links(Status status, Json json) {
    json.objects(status.router().links(), link -> link(status, link, json));
  }

  private static void link(Status status, LinkState link, Json json) {
    json.put("interface", link.interfaceName())
        .put("local", link.local())
        .put("remote", link.remote())
        .put("neighbor", link.neighbor())
        .put("state", link.type().name().toLowerCase(Locale.ROOT))
        .put("lq", link.lq() / 255.0, 3)
        .put("nlq", link.nlq() / 255.0, 3);
    cost(json, link.cost());
    RadioLink radio = status.node().radioLinks().get(link);
    if (radio == null) {
      Stream.of("mac", "snr_db", "rate_mbps", "delivery", "bootstrap")
          .forEach(key -> json.put(key, null));
      json.put(
          "origin",
          status.config().usesSnr()
                  && status
                      .config()
                      .interfaceNamed(link.interfaceName())
                      .options()
                      .isSet(PerInterface.FIXED_RATE)
              ? "fixed_rate"
              : "reception");
    } else {
      json.put("mac", radio.mac())
          .put("snr_db", radio.snrDb(), 1)
          .put("rate_mbps", radio.transmission().rate().mbps(), 1)
          .put("delivery", radio.transmission().delivery(), 3)
          .put("bootstrap", radio.bootstrapShare())
          .put("origin", radio.origin().name().toLowerCase(Locale.ROOT));
    }
  }

  /** An infinite cost is null. */
  private static void cost(Json json, int cost) {
    if (cost >= Metric.INFINITE_COST) {
      json.put("cost", null);
    } else {
      json.put("cost", (double) cost / Metric.UNIT_COST, 3);
    }
  }

  public static void counters(Status status, Json json) {
    json.object(
        () ->
            status
                .router()
                .counters()
                .forEach(
                    (counter, count) -> json.put(counter.name().toLowerCase(Locale.ROOT), count)));
  }
}
