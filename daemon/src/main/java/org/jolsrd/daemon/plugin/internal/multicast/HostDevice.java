package org.jolsrd.daemon.plugin.internal.multicast;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.Consumer;
import org.jolsrd.daemon.node.internal.multicast.Count;
import org.jolsrd.daemon.node.internal.multicast.IpPacket;
import org.jolsrd.daemon.util.Log;
import org.jolsrd.daemon.util.Text;
import org.jolsrd.netlink.KernelInterface;
import org.jolsrd.netlink.KernelRoute;
import org.jolsrd.netlink.Rtnetlink;
import org.jolsrd.netlink.Sysctls;
import org.jolsrd.netlink.internal.TunDevice;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Prefix;
import org.jspecify.annotations.Nullable;

/**
 * bmf0, through which this host's programs send and receive, and the route that leads them there.
 */
final class HostDevice {
  private static final Prefix MULTICAST = Prefix.parse("224.0.0.0/4");
  private static final int RTPROT_BOOT = 3;

  record Subnet(Address address, int prefixLength) {
    /** With 32 bits it is the address itself, to which olsrd delivers broadcasts too. */
    Address broadcast() {
      return LanLink.lastAddress(address, prefixLength);
    }
  }

  /** Without a subnet, the device borrows the address of an OLSR interface. */
  record Settings(String name, @Nullable Subnet subnet, boolean persistent) {}

  private final Settings settings;
  private final Rtnetlink kernel;
  private final Counts counts;
  private final OpenPorts<String, TunDevice> ports;
  private final Sysctls sysctls = new Sysctls();

  /** Null until the device is up. */
  private @Nullable Subnet subnet;

  private @Nullable KernelRoute route;

  HostDevice(Settings settings, Rtnetlink kernel, Counts counts, Consumer<ByteBuffer> receiver) {
    this.settings = settings;
    this.kernel = kernel;
    this.counts = counts;
    ports =
        new OpenPorts<>(
            name -> "bmf only relays, since it cannot make " + name,
            counts,
            name -> {
              subnet = null;
              return new TunDevice(name, settings.persistent);
            },
            (name, device) ->
                device.read(
                    packet -> {
                      // The kernel also sends IPv6 router solicitations here, which are no fault to
                      // count.
                      if (packet.hasRemaining() && packet.get(0) >> 4 == 4) {
                        receiver.accept(packet);
                      }
                    }));
  }

  /** Null while there is no device to deliver to. */
  @Nullable Address broadcast() {
    return subnet == null ? null : subnet.broadcast();
  }

  /** Makes the device as it should be, again if someone has removed it or its route. */
  void refresh(@Nullable Address meshAddress, List<KernelInterface> present) throws IOException {
    Subnet wanted =
        settings.subnet != null || meshAddress == null
            ? settings.subnet
            : new Subnet(meshAddress, 32);
    if (wanted == null && subnet == null) {
      return;
    }
    ports.retain(List.of(settings.name));
    TunDevice device = ports.get(settings.name);
    if (device == null) {
      subnet = null;
    } else if (wanted != null) {
      if (!wanted.equals(subnet) || present.stream().noneMatch(link -> isReady(link, wanted))) {
        configure(device, wanted);
      } else if (route != null) {
        kernel.add(route);
      }
    }
  }

  private boolean isReady(KernelInterface link, Subnet wanted) {
    return link.name().equals(settings.name)
        && link.up()
        && link.addresses().stream().anyMatch(each -> each.address().equals(wanted.address));
  }

  private void configure(TunDevice device, Subnet wanted) throws IOException {
    device.configure(wanted.address, wanted.prefixLength, wanted.broadcast());
    subnet = wanted;
    for (KernelInterface link : kernel.interfaces()) {
      if (link.name().equals(settings.name)) {
        KernelRoute ours =
            new KernelRoute(
                MULTICAST, null, link.index(), KernelRoute.MAIN_TABLE, RTPROT_BOOT, 0, null);
        route = ours;
        if (!kernel.add(ours) && kernel.routes(ours::equals).isEmpty()) {
          Log.warnOnce(
              "bmf: the host has its own route to {}, so programs must name {} to reach the mesh",
              MULTICAST,
              settings.name);
        }
      }
    }
    // No route leads back to a packet's source through this device.
    sysctls.set("ipv4/conf/" + settings.name + "/rp_filter", "0");
  }

  void deliver(IpPacket packet) {
    TunDevice device = ports.get(settings.name);
    if (device == null) {
      counts.accept(Count.SEND_ERRORS);
    } else {
      counts.deliver(
          settings.name,
          () -> {
            device.write(packet.bytes());
            return true;
          });
    }
  }

  void close() {
    sysctls.restore().forEach(failure -> Log.warn("bmf: {}", Text.cause(failure)));
    try {
      if (route != null) {
        kernel.delete(route);
      }
    } catch (IOException e) {
      Log.warn("bmf: {}", Text.cause(e));
    }
    ports.retain(List.of());
  }
}
