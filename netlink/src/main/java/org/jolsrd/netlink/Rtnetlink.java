package org.jolsrd.netlink;

import com.google.common.base.Strings;
import com.google.common.collect.ImmutableListMultimap;
import com.google.common.collect.Multimaps;
import java.io.Closeable;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jolsrd.netlink.KernelInterface.Assigned;
import org.jolsrd.netlink.internal.C;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.net.MacAddress;
import org.jspecify.annotations.Nullable;

/** Requests to the kernel for one address family. Not thread-safe. */
public final class Rtnetlink implements RouteTable, Closeable {
  private static final int LOOPBACK_INDEX = 1;

  private final Family family;
  private final int addressFamily;
  private final NetlinkSocket socket;

  public Rtnetlink(Family family) throws KernelException {
    this(family, new NetlinkSocket(0));
  }

  Rtnetlink(Family family, NetlinkSocket socket) {
    this.socket = socket;
    this.family = family;
    this.addressFamily = Nl.addressFamily(family);
  }

  /** Subscribes to the changes that others make. */
  public KernelEvents subscribe() throws KernelException {
    return new KernelEvents(family, socket.portId);
  }

  @Override
  public void replace(KernelRoute route) throws KernelException {
    socket.change(
        () -> "add the route to " + route.destination(),
        route.request(Nl.RTM_NEWROUTE, Nl.NLM_F_CREATE | Nl.NLM_F_REPLACE));
  }

  @Override
  public boolean add(KernelRoute route) throws KernelException {
    return socket.change(
        () -> "add the route to " + route.destination(),
        route.request(Nl.RTM_NEWROUTE, Nl.NLM_F_CREATE | Nl.NLM_F_EXCL),
        KernelException.EEXIST);
  }

  @Override
  public void delete(KernelRoute route) throws KernelException {
    socket.change(
        () -> "remove the route to " + route.destination(),
        route.request(Nl.RTM_DELROUTE, 0),
        KernelException.ESRCH,
        KernelException.ENODEV,
        KernelException.ENOENT);
  }

  @Override
  public List<KernelRoute> routes(Predicate<KernelRoute> filter) throws KernelException {
    return routes(false, filter);
  }

  /** As {@link #routes}, with blackholes and the like, which take up a slot as well. */
  public List<KernelRoute> routesOfAnyType(Predicate<KernelRoute> filter) throws KernelException {
    return routes(true, filter);
  }

  private List<KernelRoute> routes(boolean anyType, Predicate<KernelRoute> filter)
      throws KernelException {
    return socket.dump(
        "list routes",
        dump(Nl.RTM_GETROUTE, addressFamily, 12),
        reply -> {
          KernelRoute route =
              anyType || KernelRoute.isUnicast(reply) ? KernelRoute.parse(family, reply) : null;
          return route != null && filter.test(route) ? route : null;
        });
  }

  public List<KernelInterface> interfaces() throws KernelException {
    return interfaces(false);
  }

  /** Link-local IPv6 addresses serve in a mesh only where IPv6Src asks for them. */
  public List<KernelInterface> interfaces(boolean withLinkLocal) throws KernelException {
    ImmutableListMultimap<Integer, Assigned> addresses =
        Multimaps.index(
            socket.<Assigned>dump(
                "list addresses",
                dump(Nl.RTM_GETADDR, addressFamily, 8),
                reply -> assigned(reply, withLinkLocal)),
            Assigned::interfaceIndex);
    return socket.dump(
        "list interfaces",
        dump(Nl.RTM_GETLINK, 0, 16),
        reply -> {
          Reply.Attributes attributes = reply.attributes(16);
          int index = reply.u32(4);
          int running = Nl.IFF_UP | Nl.IFF_LOWER_UP;
          return new KernelInterface(
              index,
              attributes.text(Nl.IFLA_IFNAME),
              (reply.u32(8) & running) == running,
              attributes.u32(Nl.IFLA_MTU, 1500),
              attributes.mac(Nl.IFLA_ADDRESS),
              addresses.get(index));
        });
  }

  private @Nullable Assigned assigned(Reply reply, boolean withLinkLocal) {
    Reply.Attributes attributes = reply.attributes(8);
    // On a point-to-point link IFA_ADDRESS is the peer's.
    Address local = attributes.address(Nl.IFA_LOCAL, family);
    Address address = local != null ? local : attributes.address(Nl.IFA_ADDRESS, family);
    boolean unusable =
        family == Family.IPV6
            && (reply.u8(3) > Nl.RT_SCOPE_LINK
                || (reply.u8(3) == Nl.RT_SCOPE_LINK && !withLinkLocal)
                || (reply.u8(2) & (Nl.IFA_F_TENTATIVE | Nl.IFA_F_TEMPORARY)) != 0);
    return address == null || unusable || !address.isUnicast()
        ? null
        : new Assigned(
            reply.u32(4),
            attributes.text(Nl.IFA_LABEL),
            address,
            reply.u8(1),
            attributes.address(Nl.IFA_BROADCAST, family));
  }

  /** Gives the loopback interface an address, and tells whether it was new. */
  public boolean addLoopbackAddress(Address address) throws KernelException {
    return socket.change(
        () -> "add " + address + " to lo",
        loopback(Nl.RTM_NEWADDR, Nl.NLM_F_CREATE | Nl.NLM_F_EXCL, address),
        KernelException.EEXIST);
  }

  public void deleteLoopbackAddress(Address address) throws KernelException {
    socket.change(
        () -> "remove " + address + " from lo",
        loopback(Nl.RTM_DELADDR, 0, address),
        KernelException.EADDRNOTAVAIL);
  }

  private Request loopback(int type, int flags, Address address) {
    return new Request(type, flags | Nl.NLM_F_ACK)
        .bytes(addressFamily, family.bits(), 0, Nl.RT_SCOPE_UNIVERSE)
        .u32(LOOPBACK_INDEX)
        .attribute(Nl.IFA_LOCAL, address)
        .attribute(Nl.IFA_LABEL, "lo:olsr");
  }

  /** Adds a rule, and tells whether it was new. */
  public boolean addRule(Rule rule) throws KernelException {
    return socket.change(
        () -> "add rule " + rule.priority(),
        rule(Nl.RTM_NEWRULE, Nl.NLM_F_CREATE | Nl.NLM_F_EXCL, rule),
        KernelException.EEXIST);
  }

  public void deleteRule(Rule rule) throws KernelException {
    socket.change(
        () -> "remove rule " + rule.priority(),
        rule(Nl.RTM_DELRULE, 0, rule),
        KernelException.ENOENT);
  }

  /** The rules that look in a table. They may select packets by more than their interface. */
  public List<Rule> rules() throws KernelException {
    return socket.dump(
        "list rules",
        dump(Nl.RTM_GETRULE, addressFamily, 12),
        reply -> {
          Reply.Attributes attributes = reply.attributes(12);
          return reply.u8(7) != Nl.FR_ACT_TO_TBL
              ? null
              : new Rule(
                  attributes.u32(Nl.FRA_PRIORITY, 0),
                  attributes.u32(Nl.FRA_TABLE, reply.u8(4)),
                  Strings.emptyToNull(attributes.text(Nl.FRA_IIFNAME)));
        });
  }

  private Request rule(int type, int flags, Rule rule) {
    Request request =
        new Request(type, flags | Nl.NLM_F_ACK)
            .bytes(addressFamily, 0, 0, 0, 0, 0, 0, Nl.FR_ACT_TO_TBL)
            .u32(0)
            .attribute(Nl.FRA_PRIORITY, rule.priority())
            .attribute(Nl.FRA_TABLE, rule.table());
    return rule.incomingInterface() == null
        ? request
        : request.attribute(Nl.FRA_IIFNAME, rule.incomingInterface());
  }

  /** The resolved ARP or neighbour discovery entries of an interface. */
  public Map<Address, MacAddress> neighbors(int interfaceIndex) throws KernelException {
    Map<Address, MacAddress> neighbors = new HashMap<>();
    socket
        .<Map.Entry<Address, MacAddress>>dump(
            "list neighbours",
            dump(Nl.RTM_GETNEIGH, addressFamily, 12),
            reply -> {
              Reply.Attributes attributes = reply.attributes(12);
              Address address = attributes.address(Nl.NDA_DST, family);
              MacAddress mac = attributes.mac(Nl.NDA_LLADDR);
              return reply.u32(4) != interfaceIndex || address == null || mac == null
                  ? null
                  : Map.entry(address, mac);
            })
        .forEach(entry -> neighbors.put(entry.getKey(), entry.getValue()));
    return neighbors;
  }

  /** Has the kernel resolve an address, as if a packet were on its way there. */
  public void solicit(int interfaceIndex, Address neighbor) throws KernelException {
    socket.change(
        () -> "resolve " + neighbor,
        neighbor(Nl.NLM_F_CREATE, interfaceIndex, 0, Nl.NTF_USE, neighbor));
  }

  /** Enters a neighbour as reachable, unless an administrator has fixed its entry. */
  public void confirm(int interfaceIndex, Address neighbor, MacAddress mac) throws KernelException {
    List<Reply> fixed =
        socket.dump(
            "list neighbours",
            dump(Nl.RTM_GETNEIGH, addressFamily, 12),
            reply ->
                reply.u32(4) == interfaceIndex
                        && (reply.payload().getChar(8) & Nl.NUD_PERMANENT) != 0
                        && neighbor.equals(reply.attributes(12).address(Nl.NDA_DST, family))
                    ? reply
                    : null);
    if (fixed.isEmpty()) {
      ByteBuffer bytes = ByteBuffer.allocate(MacAddress.BYTES);
      mac.write(bytes);
      socket.change(
          () -> "enter " + neighbor + " as a neighbour",
          neighbor(
                  Nl.NLM_F_CREATE | Nl.NLM_F_REPLACE, interfaceIndex, Nl.NUD_REACHABLE, 0, neighbor)
              .attribute(Nl.NDA_LLADDR, bytes.array()));
    }
  }

  /** A number that no other network namespace has had since boot; 0 before Linux 5.14. */
  public long namespaceCookie() {
    byte[] cookie = new byte[Long.BYTES];
    return C.function("getsockopt", 5)
                .callWith(
                    socket.fd, Nl.SOL_SOCKET, Nl.SO_NETNS_COOKIE, cookie, C.intBytes(Long.BYTES))
            == 0
        ? C.struct(Long.BYTES).put(cookie).getLong(0)
        : 0;
  }

  private Request neighbor(
      int flags, int interfaceIndex, int state, int neighborFlags, Address address) {
    return new Request(Nl.RTM_NEWNEIGH, flags | Nl.NLM_F_ACK)
        .bytes(addressFamily, 0, 0, 0)
        .u32(interfaceIndex)
        .u16(state)
        .bytes(neighborFlags, 0)
        .attribute(Nl.NDA_DST, address);
  }

  private static Request dump(int type, int addressFamily, int headerBytes) {
    return new Request(type, Nl.NLM_F_DUMP).bytes(addressFamily).bytes(new int[headerBytes - 1]);
  }

  @Override
  public void close() {
    socket.close();
  }
}
