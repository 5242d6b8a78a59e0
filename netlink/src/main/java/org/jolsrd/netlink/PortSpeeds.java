package org.jolsrd.netlink;

import java.io.Closeable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The speeds that devices report, by ethtool's netlink interface of Linux 5.6 and later. Unlike
 * sysfs, that always shows this network namespace. Not thread-safe.
 */
public final class PortSpeeds implements Closeable {
  // From linux/if_link.h, genetlink.h, ethtool_netlink.h and ethtool.h.
  private static final int IFLA_LINK = 5;
  private static final int IFLA_LINKINFO = 18;
  private static final int IFLA_LINK_NETNSID = 37;
  private static final int IFLA_INFO_KIND = 1;
  private static final int NETLINK_GENERIC = 16;
  private static final int NLA_F_NESTED = 0x8000;
  private static final int GENL_HEADER_BYTES = 4;
  private static final int GENL_ID_CTRL = 16;
  private static final int CTRL_CMD_GETFAMILY = 3;
  private static final int CTRL_ATTR_FAMILY_ID = 1;
  private static final int CTRL_ATTR_FAMILY_NAME = 2;
  private static final int MSG_LINKMODES_GET = 4;
  private static final int A_LINKMODES_HEADER = 1;
  private static final int A_LINKMODES_OURS = 3;
  private static final int A_LINKMODES_SPEED = 5;
  private static final int A_HEADER_DEV_INDEX = 1;
  private static final int A_HEADER_FLAGS = 3;
  private static final int FLAG_COMPACT_BITSETS = 1;
  private static final int A_BITSET_MASK = 5;

  /** Autoneg, FIBRE and Backplane. The cards of virtual machines support none of them. */
  private static final int PHYSICAL_MODES = 1 << 6 | 1 << 10 | 1 << 16;

  /** These report the speed of the device below them. So does VXLAN, but that is a tunnel. */
  private static final Set<String> STACKED_KINDS = Set.of("vlan", "macvlan");

  /** A card's own device has no kind; a port of a built-in switch has this one. */
  private static final Set<String> PORT_KINDS = Set.of("", "dsa");

  /** The one below is 0 if there is none in this namespace. */
  private record Device(int index, String kind, int indexBelow) {}

  private final NetlinkSocket routing = new NetlinkSocket(0);
  private @Nullable NetlinkSocket generic;
  private int ethtoolId;

  public PortSpeeds() throws KernelException {}

  /**
   * Mb/s by interface index, for those that report a speed.
   *
   * @param ifPhysical those whose speed counts only if a physical port has negotiated it
   * @param always those whose speed counts whatever they are
   */
  public Map<Integer, Integer> read(Set<Integer> ifPhysical, Set<Integer> always)
      throws KernelException {
    Map<Integer, Device> devices = new HashMap<>();
    routing
        .dump(
            "list interfaces",
            new Request(Nl.RTM_GETLINK, Nl.NLM_F_DUMP).bytes(new int[16]),
            PortSpeeds::device)
        .forEach(device -> devices.put(device.index, device));
    Map<Integer, Integer> speeds = new HashMap<>();
    for (Device device : devices.values()) {
      boolean trusted = always.contains(device.index);
      if (trusted || (ifPhysical.contains(device.index) && isOnPort(device, devices))) {
        speed(device.index, trusted).forEach(mbps -> speeds.put(device.index, mbps));
      }
    }
    return speeds;
  }

  private static Device device(Reply reply) {
    Reply.Attributes attributes = reply.attributes(16);
    return new Device(
        reply.u32(4),
        attributes.nested(IFLA_LINKINFO).text(IFLA_INFO_KIND),
        attributes.values().containsKey(IFLA_LINK_NETNSID) ? 0 : attributes.u32(IFLA_LINK, 0));
  }

  private static boolean isOnPort(Device device, Map<Integer, Device> devices) {
    if (!STACKED_KINDS.contains(device.kind)) {
      return PORT_KINDS.contains(device.kind);
    }
    Device below = devices.get(device.indexBelow);
    return below == null || (below.index != device.index && isOnPort(below, devices));
  }

  /** Empty if the kernel or the driver cannot tell, or the device has just gone. */
  private List<Integer> speed(int index, boolean trusted) throws KernelException {
    if (generic == null) {
      generic = new NetlinkSocket(NETLINK_GENERIC, 0);
    }
    try {
      if (ethtoolId == 0) {
        ethtoolId = ethtoolId(generic);
      }
      Request request = new Request(ethtoolId, Nl.NLM_F_ACK).bytes(MSG_LINKMODES_GET, 1, 0, 0);
      request.nest(
          NLA_F_NESTED | A_LINKMODES_HEADER,
          () ->
              request
                  .attribute(A_HEADER_DEV_INDEX, index)
                  .attribute(A_HEADER_FLAGS, FLAG_COMPACT_BITSETS));
      return generic.dump("read a port's speed", request, reply -> mbps(reply, trusted));
    } catch (KernelException e) {
      return List.of();
    }
  }

  private static int ethtoolId(NetlinkSocket generic) throws KernelException {
    return generic
        .<Integer>dump(
            "find ethtool",
            new Request(GENL_ID_CTRL, Nl.NLM_F_ACK)
                .bytes(CTRL_CMD_GETFAMILY, 1, 0, 0)
                .attribute(CTRL_ATTR_FAMILY_NAME, "ethtool"),
            reply -> {
              ByteBuffer id = reply.attributes(GENL_HEADER_BYTES).values().get(CTRL_ATTR_FAMILY_ID);
              return id == null ? 0 : (int) id.order(ByteOrder.nativeOrder()).getChar(0);
            })
        .get(0);
  }

  private static @Nullable Integer mbps(Reply reply, boolean trusted) {
    Reply.Attributes attributes = reply.attributes(GENL_HEADER_BYTES);
    int mbps = attributes.u32(A_LINKMODES_SPEED, 0);
    // The mask of "ours" holds the supported modes.
    int supported = attributes.nested(A_LINKMODES_OURS).u32(A_BITSET_MASK, 0);
    // Unknown is -1, or 65535 in some old drivers.
    return mbps > 0 && mbps != 0xFFFF && (trusted || (supported & PHYSICAL_MODES) != 0)
        ? mbps
        : null;
  }

  @Override
  public void close() {
    routing.close();
    if (generic != null) {
      generic.close();
    }
  }
}
