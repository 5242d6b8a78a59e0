package org.jolsrd.netlink;

import java.io.Closeable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jolsrd.olsr.net.Family;

/** Reads everybody's routes and rules of one address family. Not thread-safe. */
public final class HostTables implements Closeable {
  private static final int EOPNOTSUPP = 95;
  private static final int EAFNOSUPPORT = 97;

  private final Family family;
  private final NetlinkSocket socket;

  public HostTables(Family family) throws KernelException {
    this(family, new NetlinkSocket(0));
  }

  HostTables(Family family, NetlinkSocket socket) {
    this.socket = socket;
    this.family = family;
  }

  /** Of all tables. If they change meanwhile, the filter may be shown a route twice. */
  public List<HostRoute> routes(Predicate<HostRoute> filter) throws KernelException {
    return socket.dump(
        "list routes",
        dump(Nl.RTM_GETROUTE),
        reply -> {
          HostRoute route = HostRoute.parse(family, reply);
          return route != null && filter.test(route) ? route : null;
        });
  }

  /** In the order in which the kernel tries them. */
  public List<HostRule> rules() throws KernelException {
    try {
      return socket.dump(
          "list rules", dump(Nl.RTM_GETRULE), reply -> HostRule.parse(family, reply));
    } catch (KernelException e) {
      if (e.errno != EOPNOTSUPP && e.errno != EAFNOSUPPORT) {
        throw e;
      }
      return List.of(HostRule.mainOnly(family));
    }
  }

  /** By interface index. */
  public Map<Integer, String> deviceNames() throws KernelException {
    Map<Integer, String> names = new HashMap<>();
    socket
        .<Map.Entry<Integer, String>>dump(
            "list interfaces",
            new Request(Nl.RTM_GETLINK, Nl.NLM_F_DUMP).bytes(new int[16]),
            reply -> Map.entry(reply.u32(4), reply.attributes(16).text(Nl.IFLA_IFNAME)))
        .forEach(entry -> names.put(entry.getKey(), entry.getValue()));
    return names;
  }

  private Request dump(int type) {
    return new Request(type, Nl.NLM_F_DUMP).bytes(Nl.addressFamily(family)).bytes(new int[11]);
  }

  @Override
  public void close() {
    socket.close();
  }
}
