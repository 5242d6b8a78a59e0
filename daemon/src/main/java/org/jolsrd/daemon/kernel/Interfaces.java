package org.jolsrd.daemon.kernel;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jolsrd.daemon.config.Config;
import org.jolsrd.daemon.config.InterfaceConfig;
import org.jolsrd.daemon.io.Loop;
import org.jolsrd.daemon.io.OlsrSocket;
import org.jolsrd.daemon.node.Node;
import org.jolsrd.daemon.util.Log;
import org.jolsrd.netlink.KernelInterface;
import org.jolsrd.netlink.Rtnetlink;
import org.jspecify.annotations.Nullable;

/** Runs OLSR on each configured interface for as long as the kernel has it up. */
public final class Interfaces {
  private record Open(Binding binding, OlsrSocket socket) {}

  private final Loop loop;
  private final Rtnetlink kernel;
  private final HostSetup host;
  private final Node node;
  private final Map<String, Open> open = new HashMap<>();

  public Interfaces(Loop loop, Rtnetlink kernel, HostSetup host, Node node) {
    this.loop = loop;
    this.kernel = kernel;
    this.host = host;
    this.node = node;
  }

  /** Catches up with the kernel, and returns why any interface could not be opened. */
  public List<IOException> refresh(Config config) throws IOException {
    List<KernelInterface> present = kernel.interfaces();
    List<IOException> failures = new ArrayList<>();
    for (InterfaceConfig wanted : config.interfaces()) {
      Binding binding = Binding.find(config, wanted, present, Interfaces::isWireless);
      if (!Objects.equals(binding, binding(wanted.name()))) {
        close(wanted.name(), false);
        try {
          if (binding != null) {
            open(binding);
          }
        } catch (IOException e) {
          failures.add(e);
        }
      }
    }
    return failures;
  }

  /** Leaves the interfaces that a new configuration does not name. */
  public void retain(Config config) {
    open.keySet().stream()
        .filter(name -> !config.hasInterface(name))
        .toList()
        .forEach(name -> close(name, true));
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

  private void open(Binding binding) throws IOException {
    String name = binding.attachment().name();
    OlsrSocket socket =
        new OlsrSocket(
            loop,
            binding.endpoint(),
            (source, packet) -> node.onPacket(Loop.nowNanos(), name, source, packet));
    open.put(name, new Open(binding, socket));
    host.prepareInterface(binding.endpoint().address().family(), binding.endpoint().device());
    Log.info(
        "{}: up, {} to {}", name, binding.endpoint().address(), binding.endpoint().destination());
    node.attach(Loop.nowNanos(), binding.attachment());
  }

  private void close(String name, boolean canSend) {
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
