package org.jolsrd.daemon.kernel;

import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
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
import org.jolsrd.olsr.net.Prefix;
import org.jspecify.annotations.Nullable;

/** A configured interface as the kernel has it now. */
public record Binding(Attachment attachment, OlsrSocket.Endpoint endpoint, int prefixLength) {
  private static final Address LIMITED_BROADCAST = Address.ipv4(-1);
  private static final Prefix LINK_LOCAL = Prefix.parse("fe80::/10");

  /** The ways to run an interface, one for each address that may serve, in the kernel's order. */
  static List<Binding> candidates(
      Config config,
      InterfaceConfig wanted,
      List<KernelInterface> present,
      Predicate<KernelInterface> isWireless) {
    return present.stream()
        .filter(link -> link.up() && link.name().equals(device(wanted.name())))
        .flatMap(
            link ->
                addresses(wanted, link, present).stream()
                    .map(assigned -> of(config, wanted, link, assigned, isWireless.test(link))))
        .toList();
  }

  /** OpenWrt configurations name address labels, such as eth0:1. */
  static String device(String interfaceName) {
    return interfaceName.split(":", -1)[0];
  }

  /** Whether neighbours see no difference between the two, so that links may stay. */
  boolean isSameStation(Binding other) {
    return sharesDeviceWith(other) && endpoint.address().equals(other.endpoint.address());
  }

  /** Whether a hook that serves this one can go on serving the other. */
  public boolean isSameRadio(@Nullable Binding other) {
    return other != null
        && sharesDeviceWith(other)
        && Objects.equals(attachment.mac(), other.attachment.mac())
        && attachment.wireless() == other.attachment.wireless();
  }

  boolean sharesDeviceWith(Binding other) {
    return endpoint.interfaceIndex() == other.endpoint.interfaceIndex();
  }

  /** Whether a packet that this interface hears is meant for another one on the same device. */
  boolean leavesTo(Binding other, Address source) {
    return sharesDeviceWith(other)
        && (source.equals(other.endpoint.address())
            || (!endpoint.destination().equals(other.endpoint.destination())
                && other.isInSubnet(source)
                && !isInSubnet(source)));
  }

  private boolean isInSubnet(Address address) {
    return endpoint.address().commonBits(address) >= prefixLength;
  }

  private static Binding of(
      Config config,
      InterfaceConfig wanted,
      KernelInterface link,
      Assigned assigned,
      boolean wireless) {
    return new Binding(
        new Attachment(wanted.name(), assigned.address(), link.mtu(), link.mac(), wireless),
        new OlsrSocket.Endpoint(
            link.name(),
            link.index(),
            assigned.address(),
            destination(wanted.options(), assigned),
            config.get(Global.OLSR_PORT),
            config.get(Global.TOS_VALUE)),
        assigned.prefixLength());
  }

  private static Address destination(Options options, Assigned assigned) {
    if (assigned.address().family() == Family.IPV6) {
      return options.get(PerInterface.IPV6_MULTICAST);
    }
    // ifconfig gives a /32 itself for a broadcast address, and what goes there never leaves.
    return Stream.concat(
            options.find(PerInterface.IPV4_BROADCAST).stream(),
            Stream.ofNullable(assigned.broadcast()))
        .filter(address -> isGiven(address) && !address.equals(assigned.address()))
        .findFirst()
        .orElse(LIMITED_BROADCAST);
  }

  private static List<Assigned> addresses(
      InterfaceConfig wanted, KernelInterface link, List<KernelInterface> present) {
    List<Assigned> own = link.addresses().stream().filter(each -> matches(wanted, each)).toList();
    Address source = wanted.options().find(PerInterface.IPV4_SRC).orElse(null);
    if (!own.isEmpty() || source == null || link.addresses().isEmpty()) {
      return own;
    }
    // As in olsrd, IPv4Src may be an address of another interface, such as lo.
    Assigned first = link.addresses().get(0);
    return present.stream()
            .flatMap(other -> other.addresses().stream())
            .anyMatch(each -> each.address().equals(source))
        ? List.of(
            new Assigned(
                link.index(), first.label(), source, first.prefixLength(), first.broadcast()))
        : List.of();
  }

  private static boolean matches(InterfaceConfig wanted, Assigned assigned) {
    if (assigned.address().family() == Family.IPV6) {
      return wanted
          .options()
          .find(PerInterface.IPV6_SRC)
          .filter(network -> network.length() > 0)
          .map(network -> network.contains(assigned.address()))
          .orElse(!LINK_LOCAL.contains(assigned.address()));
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
