package org.jolsrd.daemon.status.internal;

import static java.util.stream.Collectors.joining;

import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jolsrd.daemon.node.internal.ReferenceState;
import org.jolsrd.daemon.node.internal.ReferenceState.Announcer;
import org.jolsrd.daemon.node.internal.ReferenceState.RatedLink;
import org.jolsrd.daemon.node.internal.ReferenceState.Source;
import org.jolsrd.lqe.Rate;
import org.jolsrd.olsr.Metric;

/** Says, for doctor and the log, where the reference rate does not suit the mesh. */
public record ReferenceCheck(ReferenceState state) {
  /** A link must be so much better than the reference, since costs ignore less anyway. */
  private static final double CEILING_MARGIN = 1.1;

  private static final double FLOOR_QUALITY = (double) Metric.MIN_QUALITY / Metric.MAX_QUALITY;
  private static final int MAX_NAMED = 8;

  /** What is wrong, and what to do about it. */
  public record Advice(String problem, String cure) {}

  List<Doctor.Finding> findings() {
    return Stream.of(
            finding(Doctor.Severity.PROBLEM, disagreement()),
            finding(Doctor.Severity.NOTE, ceiling()),
            finding(Doctor.Severity.NOTE, floor()))
        .flatMap(Optional::stream)
        .toList();
  }

  private static Optional<Doctor.Finding> finding(
      Doctor.Severity severity, Optional<Advice> advice) {
    return advice.map(each -> new Doctor.Finding(severity, each.problem, each.cure));
  }

  /** A node whose file sets a rate keeps it, so all that set less than the highest are wrong. */
  public Optional<Advice> disagreement() {
    List<Announcer> others = state.announcers();
    if (others.stream().allMatch(other -> other.rate().equals(state.rate()))) {
      return Optional.empty();
    }
    boolean outbid = others.get(0).rate().kbps() > state.rate().kbps();
    Rate highest = outbid ? others.get(0).rate() : state.rate();
    String winner =
        state.source() == Source.FILE && !outbid ? "this node" : others.get(0).address().toString();
    Stream<String> lower =
        others.stream()
            .filter(other -> !other.rate().equals(highest))
            .map(other -> other.address() + " sets " + mbps(other.rate()));
    return Optional.of(
        new Advice(
            "nodes disagree on ReferenceRate, so their costs cannot be compared: "
                + winner
                + " sets "
                + mbps(highest)
                + ", but "
                + some(
                    Stream.concat(
                            Stream.ofNullable(
                                outbid ? "this node sets " + mbps(state.rate()) : null),
                            lower)
                        .toList()),
            "keep ReferenceRate in one node's olsrd.conf, and take it out of the others"));
  }

  public Optional<Advice> ceiling() {
    List<RatedLink> links = linksAtCeiling();
    if (links.isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(
        new Advice(
            describe(links)
                + " faster than the reference rate of "
                + mbps(state.rate())
                + " Mb/s, where all links cost the same",
            "set ReferenceRate "
                + wantedMbps()
                + switch (state.source()) {
                  case DEFAULT ->
                      " on one node, and the others will follow; leave it if most nodes run olsrd";
                  case FILE -> " in this node's olsrd.conf";
                  case MESH -> " on " + state.from() + ", and the others will follow";
                }));
  }

  /** The least whole reference rate that lifts the ceiling off every link; 0 if none is at it. */
  public int wantedMbps() {
    return linksAtCeiling().stream()
        .mapToInt(link -> (int) Math.ceil(link.transmission().rate().mbps()))
        .max()
        .orElse(0);
  }

  private List<RatedLink> linksAtCeiling() {
    return state.links().stream()
        .filter(
            link -> link.transmission().isAbove(Rate.ofMbps(CEILING_MARGIN * state.rate().mbps())))
        .toList();
  }

  /** Only links that the default would still tell apart: the rest are there by their own fault. */
  Optional<Advice> floor() {
    List<RatedLink> links =
        state.links().stream()
            .filter(
                link ->
                    link.transmission().quality(state.rate()) < FLOOR_QUALITY
                        && link.transmission().quality(ReferenceState.DEFAULT_RATE)
                            >= FLOOR_QUALITY)
            .toList();
    return links.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new Advice(
                describe(links)
                    + " so far below the reference rate of "
                    + mbps(state.rate())
                    + " Mb/s that slower links cost no more",
                "such links still carry routes; if the choice among them matters, lower ReferenceRate"));
  }

  /** The rate in force and its source, for the log. */
  public String summary() {
    return mbps(state.rate())
        + " Mb/s, "
        + switch (state.source()) {
          case DEFAULT -> "the default";
          case FILE -> "from this node's olsrd.conf";
          case MESH -> "from " + state.from();
        };
  }

  private static String describe(List<RatedLink> links) {
    return (links.size() == 1 ? "the link to " : "the links to ")
        + some(
            links.stream()
                .map(
                    link ->
                        link.remote()
                            + " on "
                            + link.interfaceName()
                            + " ("
                            + mbps(link.transmission().rate())
                            + " Mb/s)")
                .toList())
        + (links.size() == 1 ? " is" : " are");
  }

  private static String some(List<String> items) {
    return items.stream().limit(MAX_NAMED).collect(joining(", "))
        + (items.size() > MAX_NAMED ? " and " + (items.size() - MAX_NAMED) + " more" : "");
  }

  private static String mbps(Rate rate) {
    return BigDecimal.valueOf(rate.kbps(), 3).stripTrailingZeros().toPlainString();
  }
}
