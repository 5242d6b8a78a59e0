package org.jolsrd.lab.sim.world;

import java.util.List;
import java.util.stream.IntStream;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.net.Prefix;

/** The addresses of a simulated mesh. */
record Names(Family family) {
  static final int DEFAULT_ROUTE = 0;

  /** So many networks that their HNA has three parts. */
  static final int MANY_NETWORKS = 4;

  static final int SPARE_ADDRESSES = 2;

  /** The generation counts how often the interface was renumbered. */
  Address ofInterface(int node, int index, int generation) {
    return address(10, generation, index, node + 1);
  }

  Address spare(int index) {
    return address(10, 200, 0, index + 1);
  }

  List<Prefix> networks(int index) {
    if (index == DEFAULT_ROUTE) {
      return List.of(Prefix.all(family));
    }
    int count = index < MANY_NETWORKS ? 1 : family == Family.IPV4 ? 320 : 80;
    return IntStream.range(0, count)
        .mapToObj(i -> Prefix.host(address(172, 16 + index, i / 200, i % 200 + 1)))
        .toList();
  }

  private Address address(int a, int b, int c, int d) {
    return Address.parse(
        (family == Family.IPV4 ? "%d.%d.%d.%d" : "fd00:%d::%d:%d:%d").formatted(a, b, c, d));
  }
}
