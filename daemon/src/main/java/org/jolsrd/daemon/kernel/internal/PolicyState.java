package org.jolsrd.daemon.kernel.internal;

import java.util.List;
import java.util.Map;
import org.jolsrd.daemon.config.internal.AnnounceRule;
import org.jolsrd.olsr.net.Prefix;

/** What the node announces on account of the host's routes, and why. Immutable. */
public record PolicyState(Export export, List<Uplink> uplinks) {
  public static final PolicyState NONE = new PolicyState(Export.NONE, List.of());

  /**
   * HnaFromKernel's part.
   *
   * @param networks each with the rule that chose it
   * @param heldBack how many more were chosen than the limits allow
   */
  public record Export(Map<Prefix, AnnounceRule> networks, int heldBack) {
    public static final Export NONE = new Export(Map.of(), 0);
  }

  /**
   * One network of dyn_gw's.
   *
   * @param table where its route is, or 0 if it has none
   */
  public record Uplink(Prefix network, Verdict verdict, int table) {}

  /** Whether dyn_gw announces a network, or else what stands in the way. */
  public enum Verdict {
    ANNOUNCED,
    NO_ROUTE,
    /** Packets from the mesh do not get to the table that has the route. */
    NO_RULE,
    NO_ANSWER
  }
}
