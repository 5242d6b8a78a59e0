package org.jolsrd.olsr.internal.neighborhood;

/** A way to a two-hop node, with the costs of its two links. */
record Relay(Neighbor neighbor, int firstCost, int secondCost) {
  int cost() {
    return firstCost + secondCost;
  }
}
