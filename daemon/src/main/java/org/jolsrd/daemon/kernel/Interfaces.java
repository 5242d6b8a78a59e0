package org.jolsrd.daemon.kernel;

import static java.util.Objects.requireNonNull;
import static org.jolsrd.olsr.Nanos.NEVER;
import static org.jolsrd.olsr.Nanos.SECOND;

import com.google.common.collect.Iterables;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jolsrd.daemon.config.Config;
import org.jolsrd.daemon.config.InterfaceConfig;
import org.jolsrd.daemon.io.Loop;
import org.jolsrd.daemon.io.OlsrSocket;
import org.jolsrd.daemon.node.Node;
import org.jolsrd.daemon.util.Log;
import org.jolsrd.netlink.KernelInterface;
import org.jolsrd.netlink.Rtnetlink;
import org.jolsrd.olsr.net.Address;
import org.jspecify.annotations.Nullable;

/** Runs OLSR on each configured interface for as long as the kernel has it up. */
public final class Interfaces {
  /** Scripts and DHCP clients take an address away and put it back, which olsrd's polls miss. */
  private static final long ADDRESS_GRACE_NANOS = SECOND;

  private record Open(Binding binding, OlsrSocket socket) {}

  private final Loop loop;
  private final Rtnetlink kernel;
  private final HostSetup host;
  private final Node node;
  private final Ports ports;
  private final Map<String, Open> open = new HashMap<>();

  /** When the interfaces whose address has just gone are given up. */
  private final Map<String, Long> graceEndNanos = new HashMap<>();

  public Interfaces(Loop loop, Rtnetlink kernel, HostSetup host, Node node) {
    this.loop = loop;
    this.kernel = kernel;
    this.host = host;
    this.node = node;
    ports = new Ports(node);
  }

  /** Catches up with the kernel, and returns why any interface could not be opened. */
  public List<IOException> refresh(Config config) throws IOException {
    List<KernelInterface> present = kernel.interfaces(true);
    List<IOException> failures = new ArrayList<>();
    for (InterfaceConfig wanted : config.interfaces()) {
      Binding binding = choose(config, wanted, present);
      if (binding == null && awaitsAddress(wanted.name(), present)) {
        continue;
      }
      graceEndNanos.remove(wanted.name());
      try {
        follow(wanted.name(), binding);
      } catch (IOException e) {
        close(wanted.name(), false);
        failures.add(e);
      }
    }
    ports.refresh(config, bindings().values());
    return failures;
  }

  /** When to refresh even if the kernel reports nothing. */
  public long nextRefreshNanos() {
    return graceEndNanos.values().stream().min(Long::compare).orElse(NEVER);
  }

  /** The address in use stays for as long as it can: IPv6 lists a new one first. */
  private @Nullable Binding choose(
      Config config, InterfaceConfig wanted, List<KernelInterface> present) {
    Binding current = binding(wanted.name());
    List<Binding> free =
        Binding.candidates(config, wanted, present, Interfaces::isWireless).stream()
            .filter(candidate -> others(wanted.name()).noneMatch(candidate::isSameStation))
            .toList();
    return free.stream()
        .filter(candidate -> current != null && candidate.isSameStation(current))
        .findFirst()
        .orElse(Iterables.getFirst(free, null));
  }

  private Stream<Binding> others(String name) {
    return open.values().stream()
        .map(Open::binding)
        .filter(each -> !each.attachment().name().equals(name));
  }

  private boolean awaitsAddress(String name, List<KernelInterface> present) {
    Binding current = binding(name);
    long nowNanos = Loop.nowNanos();
    return current != null
        && present.stream()
            .anyMatch(link -> link.up() && link.index() == current.endpoint().interfaceIndex())
        && nowNanos < graceEndNanos.computeIfAbsent(name, unused -> nowNanos + ADDRESS_GRACE_NANOS);
  }

  /** Links end only with the device or the address; any other change is made under them. */
  private void follow(String name, @Nullable Binding binding) throws IOException {
    Open old = open.get(name);
    if (old == null || binding == null || !binding.isSameStation(old.binding)) {
      // Neighbours would route to the old address until their link to it timed out.
      boolean renumbered =
          old != null
              && binding != null
              && binding.endpoint().interfaceIndex() == old.binding.endpoint().interfaceIndex();
      close(name, old != null && renumbered && old.socket.outliveAddress());
      if (binding != null) {
        open(binding);
      }
    } else if (!binding.equals(old.binding)) {
      OlsrSocket socket = old.socket;
      if (!binding.endpoint().equals(old.binding.endpoint())) {
        socket = openSocket(binding);
        old.socket.close();
      }
      open.put(name, new Open(binding, socket));
      Log.info(
          "{}: changed, MTU {}, to {}; its links stay",
          name,
          binding.attachment().mtu(),
          binding.endpoint().destination());
      node.attach(Loop.nowNanos(), binding.attachment());
    }
  }

  /**
   * Leaves the interfaces that a new configuration does not name.
   *
   * @deprecated Use {@link #retain(Config, boolean)}.
   */
  @Deprecated(since = "0.3.0")
  @SuppressWarnings("InlineMeSuggester")
  public void retain(Config config) {
    retain(config, true);
  }

  /** Leaves those that a new configuration does not name. Ones that are gone say no farewell. */
  public void retain(Config config, boolean canSend) {
    open.keySet().stream()
        .filter(name -> !config.hasInterface(name))
        .toList()
        .forEach(name -> close(name, canSend));
  }

  public @Nullable Binding binding(String name) {
    Open entry = open.get(name);
    return entry == null ? null : entry.binding;
  }

  public Map<String, Binding> bindings() {
    return open.entrySet().stream()
        .collect(
            Collectors.toUnmodifiableMap(Map.Entry::getKey, entry -> entry.getValue().binding));
  }

  public void send(String name, ByteBuffer packet) {
    Open entry = open.get(name);
    if (entry != null) {
      entry.socket.send(packet);
    }
  }

  public void closeSockets() {
    open.values().forEach(entry -> entry.socket.close());
    open.clear();
  }

  private OlsrSocket openSocket(Binding binding) throws IOException {
    String name = binding.attachment().name();
    return new OlsrSocket(
        loop,
        binding.endpoint(),
        open.values().stream().map(Open::binding).anyMatch(binding::sharesDeviceWith),
        (source, packet) -> onPacket(name, source, packet));
  }

  /** Every interface on a device hears all of its broadcasts. */
  private void onPacket(String name, Address source, ByteBuffer packet) {
    Open via = open.get(name);
    for (Open other : open.values()) {
      if (via == null || via.binding.leavesTo(other.binding, source)) {
        return;
      }
    }
    node.onPacket(Loop.nowNanos(), name, source, packet);
  }

  private void open(Binding binding) throws IOException {
    String name = binding.attachment().name();
    open.put(name, new Open(binding, openSocket(binding)));
    host.prepareInterface(binding.endpoint().address().family(), binding.endpoint().device());
    Log.info(
        "{}: up, {} to {}", name, binding.endpoint().address(), binding.endpoint().destination());
    node.attach(Loop.nowNanos(), binding.attachment());
  }

  private void close(String name, boolean canSend) {
    graceEndNanos.remove(name);
    if (open.containsKey(name)) {
      Log.info("{}: down", name);
      node.detach(Loop.nowNanos(), name, canSend);
      requireNonNull(open.remove(name)).socket.close();
    }
  }

  /** The index is compared because sysfs may show another network namespace. */
  private static boolean isWireless(KernelInterface link) {
    Path folder = Path.of("/sys/class/net", link.name());
    try {
      return Files.exists(folder.resolve("phy80211"))
          && Files.readString(folder.resolve("ifindex"))
              .strip()
              .equals(String.valueOf(link.index()));
    } catch (IOException e) {
      return false;
    }
  }
}
