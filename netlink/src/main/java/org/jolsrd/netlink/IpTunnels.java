package org.jolsrd.netlink;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.util.List;
import java.util.Objects;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jspecify.annotations.Nullable;

/** The kernel's IP-in-IP devices of one family: ipip or ip6tnl. Not thread-safe. */
public final class IpTunnels implements Closeable {
  // From the kernel's linux/if_link.h, if_tunnel.h and ip6_tunnel.h.
  private static final int IFLA_LINKINFO = 18;
  private static final int IFLA_IFALIAS = 20;
  private static final int IFLA_INFO_KIND = 1;
  private static final int IFLA_INFO_DATA = 2;
  private static final int IFLA_IPTUN_LOCAL = 2;
  private static final int IFLA_IPTUN_REMOTE = 3;
  private static final int IFLA_IPTUN_TTL = 4;
  private static final int IFLA_IPTUN_FLAGS = 8;
  private static final int IP6_TNL_F_IGN_ENCAP_LIMIT = 1;
  private static final int IFA_F_NODAD = 2;

  private static final int LINK_HEADER_BYTES = 16;
  private static final byte TTL = 64;

  /**
   * A tunnel device. An end that is not fixed is the unspecified address.
   *
   * @param up whether it is switched on
   * @param alias the free text that the kernel keeps with it
   */
  public record Device(
      int index, String name, boolean up, String alias, Address local, Address remote) {}

  private final Family family;
  private final String kind;
  private final NetlinkSocket socket = new NetlinkSocket(0);

  public IpTunnels(Family family) throws KernelException {
    this.family = family;
    kind = family == Family.IPV4 ? "ipip" : "ip6tnl";
  }

  public List<Device> list() throws KernelException {
    return socket.dump(
        "list tunnels",
        new Request(Nl.RTM_GETLINK, Nl.NLM_F_DUMP).bytes(new int[LINK_HEADER_BYTES]),
        this::parse);
  }

  private @Nullable Device parse(Reply reply) {
    Reply.Attributes link = reply.attributes(LINK_HEADER_BYTES);
    Reply.Attributes info = link.nested(IFLA_LINKINFO);
    if (!info.text(IFLA_INFO_KIND).equals(kind)) {
      return null;
    }
    Reply.Attributes data = info.nested(IFLA_INFO_DATA);
    Address any = Address.unspecified(family);
    return new Device(
        reply.u32(4),
        link.text(Nl.IFLA_IFNAME),
        (reply.u32(8) & Nl.IFF_UP) != 0,
        link.text(IFLA_IFALIAS),
        Objects.requireNonNullElse(data.address(IFLA_IPTUN_LOCAL, family), any),
        Objects.requireNonNullElse(data.address(IFLA_IPTUN_REMOTE, family), any));
  }

  /**
   * Makes a device that is switched off, and has the kernel load its module if need be.
   *
   * @return false if a device has that name, or those ends, already
   */
  public boolean add(String name, Address local, Address remote) throws KernelException {
    Request request =
        link(Nl.RTM_NEWLINK, Nl.NLM_F_CREATE | Nl.NLM_F_EXCL, 0, 0, 0)
            .attribute(Nl.IFLA_IFNAME, name);
    request.nest(
        IFLA_LINKINFO,
        () ->
            request
                .attribute(IFLA_INFO_KIND, kind)
                .nest(IFLA_INFO_DATA, () -> describe(request, local, remote)));
    return socket.change(
        () -> "add the " + kind + " device " + name, request, KernelException.EEXIST);
  }

  private void describe(Request request, Address local, Address remote) {
    request
        .attribute(IFLA_IPTUN_LOCAL, local)
        .attribute(IFLA_IPTUN_REMOTE, remote)
        .attribute(IFLA_IPTUN_TTL, new byte[] {TTL});
    if (family == Family.IPV6) {
      // That option would take eight more bytes of every packet.
      request.attribute(IFLA_IPTUN_FLAGS, IP6_TNL_F_IGN_ENCAP_LIMIT);
    }
  }

  /** Switches a device on or off, and sets its alias in the same step. */
  public void set(Device device, boolean up, String alias) throws KernelException {
    socket.change(
        () -> "switch " + device.name + (up ? " on" : " off"),
        link(Nl.RTM_NEWLINK, 0, device.index, up ? Nl.IFF_UP : 0, Nl.IFF_UP)
            .attribute(IFLA_IFALIAS, alias.getBytes(UTF_8)));
  }

  /** The device's addresses and routes go with it. */
  public void delete(Device device) throws KernelException {
    socket.change(
        () -> "remove " + device.name,
        link(Nl.RTM_DELLINK, 0, device.index, 0, 0),
        KernelException.ENODEV);
  }

  public void addAddress(Device device, Address address) throws KernelException {
    socket.change(
        () -> "add " + address + " to " + device.name,
        address(Nl.RTM_NEWADDR, Nl.NLM_F_CREATE | Nl.NLM_F_EXCL, device, address),
        KernelException.EEXIST);
  }

  public void deleteAddress(Device device, Address address) throws KernelException {
    socket.change(
        () -> "remove " + address + " from " + device.name,
        address(Nl.RTM_DELADDR, 0, device, address),
        KernelException.EADDRNOTAVAIL);
  }

  private static Request link(int type, int flags, int index, int linkFlags, int changedFlags) {
    return new Request(type, flags | Nl.NLM_F_ACK)
        .u32(0)
        .u32(index)
        .u32(linkFlags)
        .u32(changedFlags);
  }

  private Request address(int type, int flags, Device device, Address address) {
    return new Request(type, flags | Nl.NLM_F_ACK)
        .bytes(
            Nl.addressFamily(family),
            family.bits(),
            family == Family.IPV6 ? IFA_F_NODAD : 0,
            Nl.RT_SCOPE_UNIVERSE)
        .u32(device.index)
        .attribute(Nl.IFA_LOCAL, address);
  }

  @Override
  public void close() {
    socket.close();
  }
}
