package org.jolsrd.daemon.node.internal;

import java.util.List;
import java.util.Map;
import org.jolsrd.lqe.Rate;
import org.jolsrd.lqe.Transmission;
import org.jolsrd.olsr.net.Address;
import org.jspecify.annotations.Nullable;

/**
 * The reference rate in force, where it comes from, and the links that it prices.
 *
 * @param announcers the other nodes that set one, the highest first
 * @param links those whose rate is known and bears on the choice of the reference rate
 * @param prices of the links to all neighbours that are heard
 */
public record ReferenceState(
    Rate rate,
    Source source,
    List<Announcer> announcers,
    List<RatedLink> links,
    Map<Price.Link, Price> prices) {
  public static final Rate DEFAULT_RATE = Rate.ofMbps(54);

  public static final ReferenceState DEFAULT =
      new ReferenceState(DEFAULT_RATE, Source.DEFAULT, List.of(), List.of());

  /** Who decided the rate. */
  public enum Source {
    DEFAULT,
    FILE,
    MESH
  }

  /** A node whose file sets a reference rate. */
  public record Announcer(Address address, Rate rate) {}

  /** Our direction of a link. */
  public record RatedLink(String interfaceName, Address remote, Transmission transmission) {}

  public ReferenceState(
      Rate rate, Source source, List<Announcer> announcers, List<RatedLink> links) {
    this(rate, source, announcers, links, Map.of());
  }

  /** The node whose rate this one follows, if it does. */
  public @Nullable Address from() {
    return source == Source.MESH ? announcers.get(0).address() : null;
  }
}
