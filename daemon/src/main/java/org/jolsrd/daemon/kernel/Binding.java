package org.jolsrd.daemon.kernel;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import org.jolsrd.daemon.config.Config;
import org.jolsrd.daemon.config.Global;
import org.jolsrd.daemon.config.InterfaceConfig;
import org.jolsrd.daemon.config.Options;
import org.jolsrd.daemon.config.PerInterface;
import org.jolsrd.daemon.io.OlsrSocket;
import org.jolsrd.daemon.node.Attachment;
import org.jolsrd.netlink.KernelInterface;
import org.jolsrd.netlink.KernelInterface.Assigned;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jspecify.annotations.Nullable;

/** A configured interface as the kernel has it now. A change of any part restarts OLSR on it. */
public record Binding(Attachment attachment, OlsrSocket.Endpoint endpoint, int prefixLength) {
  private static final Address LIMITED_BROADCAST = Address.ipv4(-1);

  /** Null while the interface is missing, down or without an address. */
  static @Nullable Binding find(
      Config config,
      InterfaceConfig wanted,
      List<KernelInterface> present,
      Predicate<KernelInterface> isWireless) {
    // OpenWrt configurations name address labels, such as eth0:1.
    String device = wanted.name().split(":", -1)[0];
    Options options = wanted.options();
    for (KernelInterface link : present) {
      Optional<Assigned> found =
          link.up() && link.name().equals(device)
              ? link.addresses().stream().filter(each -> matches(wanted, each)).findFirst()
              : Optional.empty();
      if (found.isPresent()) {
        Assigned assigned = found.get();
        Address destination =
            config.family() == Family.IPV6
                ? options.get(PerInterface.IPV6_MULTICAST)
                : options
                    .find(PerInterface.IPV4_BROADCAST)
                    .filter(Binding::isGiven)
                    .orElse(Objects.requireNonNullElse(assigned.broadcast(), LIMITED_BROADCAST));
        return new Binding(
            new Attachment(
                wanted.name(), assigned.address(), link.mtu(), link.mac(), isWireless.test(link)),
            new OlsrSocket.Endpoint(
                device,
                link.index(),
                assigned.address(),
                destination,
                config.get(Global.OLSR_PORT),
                config.get(Global.TOS_VALUE)),
            assigned.prefixLength());
      }
    }
    return null;
  }

  private static boolean matches(InterfaceConfig wanted, Assigned assigned) {
    if (assigned.address().family() == Family.IPV6) {
      return wanted
          .options()
          .find(PerInterface.IPV6_SRC)
          .map(network -> network.contains(assigned.address()))
          .orElse(true);
    }
    return wanted
        .options()
        .find(PerInterface.IPV4_SRC)
        .filter(Binding::isGiven)
        .map(assigned.address()::equals)
        .orElse(assigned.label().equals(wanted.name()));
  }

  /** olsrd's sample files spell out 0.0.0.0 for "automatic". */
  private static boolean isGiven(Address address) {
    return !address.equals(Address.ipv4(0));
  }
}
