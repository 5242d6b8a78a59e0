package org.jolsrd.daemon.plugin.web;

import static org.jolsrd.olsr.Nanos.SECOND;

import java.util.Optional;
import java.util.function.Function;
import org.jolsrd.daemon.status.Status;
import org.jolsrd.daemon.util.Text;
import org.jolsrd.olsr.Metric;
import org.jolsrd.olsr.RouterSnapshot;
import org.jolsrd.olsr.RouterSnapshot.LinkState;
import org.jolsrd.rate.RadioLink;
import org.jspecify.annotations.Nullable;

/** Prometheus's text format. A client library would take more memory than these few lines. */
final class Metrics {
  private final Status status;
  private final StringBuilder out = new StringBuilder();

  Metrics(Status status) {
    this.status = status;
  }

  String text() {
    RouterSnapshot router = status.router();
    family("build_info", "gauge", "The version, as a label.")
        .append("jolsrd_build_info{version=" + quote(Status.VERSION) + "} 1\n");
    gauge("uptime_seconds", "Time since the daemon started.", router.nowNanos() / SECOND);
    gauge("interfaces_up", "Interfaces on which OLSR runs.", status.bindings().size());
    gauge("neighbors", "Symmetric neighbours.", status.symmetricNeighborCount());
    gauge("nodes", "Nodes that can be reached, this one included.", status.nodeCount());
    gauge("edges", "Directed edges in the topology.", router.edges().size());
    gauge("routes", "Routes.", router.routes().size());
    family(
        "radio_level",
        "gauge",
        "1 if rates are pushed, 2 if they are observed, 3 without radio data.");
    status
        .node()
        .radios()
        .forEach(
            (name, level) ->
                out.append(
                    "jolsrd_radio_level{interface=" + quote(name) + "} " + level.number() + "\n"));
    family("radio_mode", "gauge", "The mode, as a label: pushing, masking, observing or none.");
    status
        .node()
        .radios()
        .forEach(
            (name, level) ->
                out.append(
                    "jolsrd_radio_mode{interface="
                        + quote(name)
                        + ",mode="
                        + quote(Text.lower(level))
                        + "} 1\n"));
    if (status.config().usesSnr()) {
      gauge(
          "reference_rate_bytes_per_second",
          "The rate at which a lossless link costs 1.",
          status.node().reference().rate().kbps() * 125L);
    }
    links(
        "cost",
        "The cost that routes use.",
        link ->
            link.cost() >= Metric.INFINITE_COST
                ? "+Inf"
                : (Object) ((double) link.cost() / Metric.UNIT_COST));
    links("quality_ratio", "The quality that this node advertises.", link -> link.lq() / 255.0);
    links(
        "neighbor_quality_ratio",
        "The quality that the neighbour advertises.",
        link -> link.nlq() / 255.0);
    radioLinks(
        "snr_decibels",
        "The signal-to-noise ratio.",
        link -> Double.isNaN(link.snrDb()) ? null : Double.valueOf(link.snrDb()));
    radioLinks(
        "rate_bytes_per_second",
        "The transmit rate.",
        radio -> radio.transmission().rate().kbps() * 125L);
    radioLinks(
        "delivery_ratio",
        "The share of frames at that rate that arrive.",
        radio -> radio.transmission().delivery());
    status.counters().forEach(this::counter);
    return out.toString();
  }

  /** Prometheus wants times in seconds. */
  private void counter(String key, long count) {
    String name = key.replace("_milliseconds", "_seconds") + "_total";
    String value =
        key.endsWith("_milliseconds") ? Text.fixed(count / 1000.0, 3) : Long.toString(count);
    family(name, "counter", "The counter " + key + " of olsrctl.")
        .append("jolsrd_" + name + " " + value + "\n");
  }

  private StringBuilder family(String name, String type, String help) {
    return out.append(
        "# HELP jolsrd_" + name + " " + help + "\n# TYPE jolsrd_" + name + " " + type + "\n");
  }

  private void gauge(String name, String help, long value) {
    family(name, "gauge", help).append("jolsrd_" + name + " " + value + "\n");
  }

  private void radioLinks(String name, String help, Function<RadioLink, @Nullable Object> value) {
    links(
        name,
        help,
        link -> Optional.ofNullable(status.node().radioLinks().get(link)).map(value).orElse(null));
  }

  private void links(String name, String help, Function<LinkState, @Nullable Object> value) {
    family("link_" + name, "gauge", help);
    for (LinkState link : status.router().links()) {
      Object sample = value.apply(link);
      if (sample != null) {
        out.append(
            "jolsrd_link_"
                + name
                + "{interface="
                + quote(link.interfaceName())
                + ",neighbor=\""
                + link.remote()
                + "\"} "
                + sample
                + "\n");
      }
    }
  }

  private static String quote(String label) {
    return '"' + label.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
  }
}
