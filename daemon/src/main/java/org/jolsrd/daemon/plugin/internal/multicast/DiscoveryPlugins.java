package org.jolsrd.daemon.plugin.internal.multicast;

import static org.jolsrd.olsr.Nanos.SECOND;

import java.util.HashSet;
import java.util.OptionalInt;
import java.util.Set;
import org.jolsrd.daemon.config.Config;
import org.jolsrd.daemon.config.ConfigException;
import org.jolsrd.daemon.config.PluginConfig.Parameter;
import org.jolsrd.daemon.config.Type;
import org.jolsrd.daemon.node.internal.multicast.DiscoveryRule;
import org.jolsrd.daemon.node.internal.multicast.DiscoveryRule.Service;
import org.jolsrd.daemon.node.internal.multicast.DiscoveryRule.TtlRule;
import org.jolsrd.daemon.plugin.Parameters;
import org.jolsrd.daemon.plugin.Plugin;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.wire.Message;
import org.jspecify.annotations.Nullable;

/** Reads the blocks of olsrd_mdns and olsrd_p2pd. */
public final class DiscoveryPlugins {
  /** The kernel's filter has room for about 2,000. */
  private static final int MAX_SERVICES = 256;

  private DiscoveryPlugins() {}

  public static Plugin mdns(Config config, Parameters parameters) throws ConfigException {
    Set<Address> filtered = new HashSet<>();
    for (Parameter parameter : parameters.take(each -> each.isNamed("FilteredHost"))) {
      parameters.read(parameter, Type.ADDRESS).ifPresent(filtered::add);
    }
    return plugin(
        config,
        new DiscoveryRule(
            LanLink.names(parameters),
            Set.of(DiscoveryRule.mdns(config.family())),
            filtered,
            hops(parameters, "MDNS_TTL"),
            1800 * SECOND,
            parameters.get("TTL_Check", Type.SWITCH, true) ? TtlRule.MARK : TtlRule.KEEP,
            false,
            OptionalInt.of(parameters.get("Network_ID", Type.integer(0, 255), 1))));
  }

  public static Plugin p2pd(Config config, Parameters parameters) throws ConfigException {
    Set<Service> services = new HashSet<>();
    for (Parameter parameter : parameters.take(each -> each.isNamed("UdpDestPort"))) {
      Service service = service(parameter.value());
      if (service == null) {
        parameters.warn(
            parameter,
            "must be a multicast or IPv4 broadcast address and a port, such as \"239.255.255.250 1900\"; it is skipped");
      } else if (services.size() == MAX_SERVICES) {
        parameters.warn(parameter, "is ignored: p2pd takes at most " + MAX_SERVICES);
      } else if (service.address().family() == config.family()) {
        services.add(service);
      }
    }
    return plugin(
        config,
        new DiscoveryRule(
            LanLink.names(parameters),
            services,
            Set.of(),
            hops(parameters, "P2pdTtl"),
            180 * SECOND,
            parameters.get("UseTTLDecrement", Type.SWITCH, false)
                ? TtlRule.DECREMENT
                : TtlRule.KEEP,
            parameters.get("UseHashFilter", Type.SWITCH, false),
            OptionalInt.empty()));
  }

  private static Plugin plugin(Config config, DiscoveryRule rule) {
    // Without a LAN there is only relaying to do, and the router does that.
    return host -> rule.lans().isEmpty() ? () -> {} : Discovery.start(host, config.family(), rule);
  }

  private static int hops(Parameters parameters, String key) throws ConfigException {
    int hops = parameters.get(key, Type.integer(0, Message.MAX_TTL), 0);
    return hops == 0 ? Message.MAX_TTL : hops;
  }

  /** Any IPv4 address may be some subnet's broadcast. Null if the text is no service. */
  private static @Nullable Service service(String text) {
    String[] words = text.strip().split("\\s+", -1);
    if (words.length != 2) {
      return null;
    }
    try {
      Address address = Address.parse(words[0]);
      int port = Integer.parseInt(words[1]);
      return port > 0
              && port <= 0xFFFF
              && (address.family() == Family.IPV4 || address.isMulticast())
          ? new Service(address, port)
          : null;
    } catch (IllegalArgumentException e) {
      return null;
    }
  }
}
