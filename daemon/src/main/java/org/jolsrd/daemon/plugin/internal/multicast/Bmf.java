package org.jolsrd.daemon.plugin.internal.multicast;

import static java.util.Objects.requireNonNull;
import static org.jolsrd.olsr.Nanos.MILLISECOND;
import static org.jolsrd.olsr.Nanos.NEVER;
import static org.jolsrd.olsr.Nanos.SECOND;

import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import org.jolsrd.daemon.io.Loop;
import org.jolsrd.daemon.kernel.Binding;
import org.jolsrd.daemon.node.internal.multicast.BmfForwarder;
import org.jolsrd.daemon.node.internal.multicast.BmfPacket;
import org.jolsrd.daemon.node.internal.multicast.BmfSettings;
import org.jolsrd.daemon.node.internal.multicast.IpPacket;
import org.jolsrd.daemon.node.internal.multicast.Lan;
import org.jolsrd.daemon.plugin.PluginHost;
import org.jolsrd.daemon.plugin.RoutingAccess;
import org.jolsrd.daemon.util.Log;
import org.jolsrd.daemon.util.Text;
import org.jolsrd.netlink.KernelInterface;
import org.jolsrd.netlink.Rtnetlink;
import org.jolsrd.netlink.internal.PacketSocket;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.net.Prefix;
import org.jspecify.annotations.Nullable;

/** Joins bmf's forwarder to its interfaces and to the router. It lives on the data loop. */
final class Bmf implements BmfForwarder.Outputs {
  /** While packets flow, the neighbours are fetched this often. Otherwise it is every second. */
  private static final long NEIGHBORS_NANOS = 100 * MILLISECOND;

  private record MeshTap(
      String name, int interfaceIndex, Address broadcast, PacketSocket.Frames frames) {}

  private final PluginHost host;
  private final Set<String> lanNames;
  private final List<PacketSocket.Frames> heardOnMesh = new ArrayList<>();
  private final Set<Prefix> announced;
  private final Rtnetlink kernel = new Rtnetlink(Family.IPV4);
  private final Counts counts = new Counts("bmf");
  private final BmfForwarder forwarder;
  private final HostDevice device;
  private final BmfPorts mesh;
  private final OpenPorts<LanLink, PacketSocket> lanSockets;
  private final OpenPorts<MeshTap, PacketSocket> meshTaps;
  private final Loop.Alarm tick = DataLoop.LOOP.alarm(this::askForInterfaces);
  private Map<Lan, LanLink> lans = Map.of();
  private long neighborsDueNanos;
  private boolean stopped;

  Bmf(
      PluginHost host,
      BmfSettings settings,
      HostDevice.Settings deviceSettings,
      Set<String> lanNames,
      boolean captureOnMesh)
      throws IOException {
    this.host = host;
    this.lanNames = lanNames;
    if (captureOnMesh) {
      heardOnMesh.add(PacketSocket.Frames.FOR_GROUPS);
    }
    if (settings.promiscuous()) {
      heardOnMesh.add(PacketSocket.Frames.FOR_OTHER_HOSTS);
    }
    HostDevice.Subnet subnet = deviceSettings.subnet();
    announced = subnet == null ? Set.of() : Set.of(Prefix.host(subnet.address()));
    forwarder = new BmfForwarder(settings, new SplittableRandom(), this, counts);
    device =
        new HostDevice(
            deviceSettings, kernel, counts, packet -> forwarder.onHostPacket(onTraffic(), packet));
    mesh =
        new BmfPorts(
            counts, (sender, payload) -> forwarder.onEncapsulated(onTraffic(), sender, payload));
    lanSockets =
        new OpenPorts<>(
            link -> "bmf cannot listen on " + link.lan().name(),
            counts,
            link ->
                new PacketSocket(
                    Family.IPV4, link.interfaceIndex(), PacketSocket.Frames.FOR_GROUPS, Set.of()),
            (link, socket) ->
                socket.read(packet -> forwarder.onLanPacket(onTraffic(), link.lan(), packet)));
    meshTaps =
        new OpenPorts<>(tap -> "bmf cannot listen on " + tap.name, counts, Bmf::open, this::read);
  }

  private static PacketSocket open(MeshTap tap) throws IOException {
    return new PacketSocket(
        Family.IPV4,
        tap.interfaceIndex,
        tap.frames,
        tap.frames == PacketSocket.Frames.FOR_GROUPS ? Set.of() : Set.of(BmfPacket.PORT));
  }

  private void read(MeshTap tap, PacketSocket socket) throws IOException {
    socket.read(
        tap.frames == PacketSocket.Frames.FOR_GROUPS
            ? packet -> forwarder.onMeshPacket(onTraffic(), tap.broadcast, packet)
            : packet -> forwarder.onOverheard(onTraffic(), packet));
  }

  Bmf start() {
    host.tell(counts::show);
    announce(announced);
    askForInterfaces();
    return this;
  }

  void stop() {
    stopped = true;
    tick.cancel();
    host.tell(counts::hide);
    announce(Set.of());
    mesh.retain(Map.of());
    lanSockets.retain(List.of());
    meshTaps.retain(List.of());
    device.close();
    kernel.close();
  }

  /** Answers to the device's own address must find their way back. */
  private void announce(Set<Prefix> networks) {
    if (!announced.isEmpty()) {
      host.tell(routing -> routing.announcements().offer(Loop.nowNanos(), this, networks));
    }
  }

  /** Keeps the neighbours fresh, and returns the time. */
  private long onTraffic() {
    long nowNanos = Loop.nowNanos();
    if (nowNanos >= neighborsDueNanos) {
      neighborsDueNanos = NEVER;
      DataLoop.ask(
          host,
          routing -> routing.messages().adjacencies(Loop.nowNanos()),
          neighbors -> {
            neighborsDueNanos = Loop.nowNanos() + NEIGHBORS_NANOS;
            forwarder.setNeighbors(neighbors);
          });
    }
    return nowNanos;
  }

  private void askForInterfaces() {
    forwarder.expire(onTraffic());
    DataLoop.ask(host, Bmf::bindingsInOrder, this::refresh);
  }

  /** In the file's order, since the first one lends its address to the device. */
  private static Map<String, Binding> bindingsInOrder(RoutingAccess routing) {
    Map<String, Binding> bindings = routing.bindings();
    Map<String, Binding> ordered = new LinkedHashMap<>();
    routing
        .config()
        .interfaces()
        .forEach(each -> ordered.computeIfAbsent(each.name(), bindings::get));
    return ordered;
  }

  private void refresh(Map<String, Binding> bindings) {
    if (stopped) {
      return;
    }
    tick.ringWithin(SECOND);
    mesh.retain(bindings);
    List<MeshTap> taps = new ArrayList<>();
    bindings.forEach(
        (name, binding) ->
            heardOnMesh.forEach(
                frames ->
                    taps.add(
                        new MeshTap(
                            name,
                            binding.endpoint().interfaceIndex(),
                            binding.endpoint().destination(),
                            frames))));
    meshTaps.retain(taps);
    try {
      List<KernelInterface> present = kernel.interfaces();
      lans =
          Maps.uniqueIndex(
              LanLink.find(Sets.difference(lanNames, bindings.keySet()), present), LanLink::lan);
      lanSockets.retain(lans.values());
      device.refresh(
          bindings.values().stream()
              .findFirst()
              .map(first -> first.endpoint().address())
              .orElse(null),
          present);
    } catch (IOException e) {
      Log.warnOnce("bmf cannot set up its interfaces: {}; trying on", Text.cause(e));
    }
    forwarder.setInterfaces(List.copyOf(lans.keySet()), device.broadcast());
  }

  @Override
  public void toMesh(String interfaceName, @Nullable Address neighbor, ByteBuffer payload) {
    mesh.send(interfaceName, neighbor, payload);
  }

  @Override
  public void toLan(Lan lan, IpPacket packet) {
    counts.deliver(lan.name(), lanSockets.get(requireNonNull(lans.get(lan))), packet);
  }

  @Override
  public void toHost(IpPacket packet) {
    device.deliver(packet);
  }
}
