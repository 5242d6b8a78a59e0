package org.jolsrd.netlink;

import java.io.IOException;
import java.util.List;
import java.util.function.Predicate;

/** The kernel's routes of one family. */
public interface RouteTable {
  /** Adds a route, in place of any in its slot. */
  void replace(KernelRoute route) throws IOException;

  /** Adds a route unless its slot is taken, and tells whether it did. */
  default boolean add(KernelRoute route) throws IOException {
    boolean free = routes(route::sharesSlotWith).isEmpty();
    if (free) {
      replace(route);
    }
    return free;
  }

  /** Removes a route if it is there. */
  void delete(KernelRoute route) throws IOException;

  /** The routes of all tables that pass the filter. */
  List<KernelRoute> routes(Predicate<KernelRoute> filter) throws IOException;
}
