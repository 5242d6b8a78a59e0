package org.jolsrd.netlink;

import java.io.IOException;
import java.util.List;
import java.util.function.Predicate;

/** The kernel's routes of one family. */
public interface RouteTable {
  /** Adds a route, in place of any in its slot. */
  void replace(KernelRoute route) throws IOException;

  /** Removes a route if it is there. */
  void delete(KernelRoute route) throws IOException;

  /** The routes of all tables that pass the filter. */
  List<KernelRoute> routes(Predicate<KernelRoute> filter) throws IOException;
}
