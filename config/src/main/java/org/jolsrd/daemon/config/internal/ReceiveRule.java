package org.jolsrd.daemon.config.internal;

import java.util.List;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Prefix;
import org.jspecify.annotations.Nullable;

/**
 * A line of HnaFilter.
 *
 * @param from holds the main addresses of the originators meant; null for all
 */
public record ReceiveRule(boolean refuses, NetworkRange networks, @Nullable Prefix from) {
  /** The index of the first rule that matches, or -1. */
  public static int decisive(List<ReceiveRule> rules, Address originator, Prefix network) {
    for (int i = 0; i < rules.size(); i++) {
      ReceiveRule rule = rules.get(i);
      if (rule.networks.contains(network)
          && (rule.from == null || rule.from.contains(originator))) {
        return i;
      }
    }
    return -1;
  }

  /** What no rule matches is accepted. */
  public static boolean refuse(List<ReceiveRule> rules, Address originator, Prefix network) {
    int index = decisive(rules, originator, network);
    return index >= 0 && rules.get(index).refuses;
  }

  /** As in olsrd.conf. */
  @Override
  public String toString() {
    return (refuses ? "Refuse " : "Accept ")
        + networks
        + (from == null ? "" : " from " + (from.isHost() ? from.address() : from));
  }
}
