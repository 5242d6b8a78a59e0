package org.jolsrd.daemon.kernel.internal;

import java.io.IOException;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.stream.Stream;
import org.jolsrd.daemon.config.Config;
import org.jolsrd.daemon.config.InterfaceConfig;
import org.jolsrd.daemon.config.InterfacePatterns;
import org.jolsrd.netlink.KernelInterface;
import org.jolsrd.netlink.Rtnetlink;

/** Tells the host's devices apart by their names. */
public final class Devices {
  private Devices() {}

  /** SmartGateway's tunnels run over the mesh, so they are neither part of it nor a way out. */
  static boolean isGatewayTunnel(String name) {
    return name.startsWith("tnl_") || name.equals("tunl0") || name.equals("ip6tnl0");
  }

  /** A file's configuration with its patterns matched. What {@code inForce} serves goes first. */
  public static Config match(Config file, Config inForce, Rtnetlink kernel) throws IOException {
    Set<String> present = new LinkedHashSet<>();
    for (KernelInterface link : kernel.interfaces(true)) {
      if (!link.name().equals("lo") && !isGatewayTunnel(link.name())) {
        present.add(link.name());
        link.addresses().stream()
            .map(KernelInterface.Assigned::label)
            .filter(label -> label.contains(":"))
            .forEach(present::add);
      }
    }
    return InterfacePatterns.expand(
        file,
        Stream.concat(
                inForce.interfaces().stream().map(InterfaceConfig::name).filter(present::contains),
                present.stream())
            .toList());
  }
}
