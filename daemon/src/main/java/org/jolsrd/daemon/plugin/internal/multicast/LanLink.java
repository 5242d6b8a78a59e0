package org.jolsrd.daemon.plugin.internal.multicast;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jolsrd.daemon.config.PluginConfig;
import org.jolsrd.daemon.config.Type;
import org.jolsrd.daemon.node.internal.multicast.Lan;
import org.jolsrd.daemon.plugin.Parameters;
import org.jolsrd.daemon.util.Log;
import org.jolsrd.netlink.KernelInterface;
import org.jolsrd.netlink.KernelInterface.Assigned;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.net.Prefix;
import org.jspecify.annotations.Nullable;

/** A NonOlsrIf as the kernel has it now. */
record LanLink(Lan lan, int interfaceIndex) {
  /** As many as olsrd takes. */
  private static final int MAX_LANS = 32;

  private static final Prefix LINK_LOCAL = Prefix.parse("fe80::/10");

  static final Type<String> NAME =
      Type.matching("an interface name of up to 15 characters", "[!-~&&[^/%]]{1,15}");

  /** The names in a plugin's block. */
  static Set<String> names(Parameters parameters) {
    Set<String> names = new LinkedHashSet<>();
    for (PluginConfig.Parameter parameter : parameters.take(each -> each.isNamed("NonOlsrIf"))) {
      if (names.size() < MAX_LANS) {
        parameters.read(parameter, NAME).ifPresent(names::add);
      } else {
        parameters.warn(
            parameter, "is ignored: a plugin serves at most " + MAX_LANS + " interfaces");
      }
    }
    return Set.copyOf(names);
  }

  /** Those that are up. A name may be an address label, such as eth0:1. */
  static List<LanLink> find(Collection<String> names, List<KernelInterface> present) {
    List<LanLink> found = new ArrayList<>();
    for (String name : new TreeSet<>(names)) {
      Optional<KernelInterface> link =
          present.stream().filter(each -> each.name().equals(name.split(":", -1)[0])).findAny();
      if (link.isEmpty()) {
        Log.warnOnce("NonOlsrIf {} does not exist; waiting for it", name);
      }
      link.filter(KernelInterface::up).ifPresent(each -> found.add(of(name, each)));
    }
    return found;
  }

  private static LanLink of(String name, KernelInterface link) {
    Optional<Assigned> assigned =
        link.addresses().stream()
            .filter(each -> each.label().equals(name) || LINK_LOCAL.contains(each.address()))
            .findFirst();
    return new LanLink(
        new Lan(
            name,
            assigned.map(Assigned::address).orElse(null),
            assigned.map(LanLink::broadcast).orElse(null)),
        link.index());
  }

  /** Linux takes a subnet's last address for a broadcast, whether or not it is set as one. */
  private static @Nullable Address broadcast(Assigned assigned) {
    return assigned.broadcast() != null
            || assigned.address().family() != Family.IPV4
            || assigned.prefixLength() > 30
        ? assigned.broadcast()
        : lastAddress(assigned.address(), assigned.prefixLength());
  }

  static Address lastAddress(Address ipv4, int prefixLength) {
    return Address.ipv4(
        (int) ((ipv4.high() | ~Address.mask(Family.IPV4, prefixLength).high()) >>> 32));
  }
}
