package org.jolsrd.daemon.kernel;

import java.io.IOException;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jolsrd.daemon.config.CableKeywords.PortSpeed;
import org.jolsrd.daemon.config.Config;
import org.jolsrd.daemon.config.PerInterface;
import org.jolsrd.daemon.node.Node;
import org.jolsrd.daemon.util.Log;
import org.jolsrd.daemon.util.Text;
import org.jolsrd.lqe.Rate;
import org.jolsrd.netlink.KernelException;
import org.jolsrd.netlink.PortSpeeds;
import org.jspecify.annotations.Nullable;

/**
 * Tells the node its ports' speeds. A port that negotiates anew loses its carrier, which is heard.
 */
final class Ports {
  /** The highest FixedRate. */
  private static final int MAX_MBPS = 1_000_000;

  private final Node node;
  private @Nullable PortSpeeds kernel;
  private Map<String, Integer> loggedMbps = Map.of();

  Ports(Node node) {
    this.node = node;
  }

  void refresh(Config config, Collection<Binding> bindings) {
    Set<Integer> ifPhysical = indexes(config, bindings, PortSpeed.AUTO);
    Set<Integer> always = indexes(config, bindings, PortSpeed.YES);
    Map<Integer, Integer> speeds = Map.of();
    try {
      if (!ifPhysical.isEmpty() || !always.isEmpty()) {
        kernel = kernel == null ? new PortSpeeds() : kernel;
        speeds = kernel.read(ifPhysical, always);
      }
    } catch (IOException e) {
      if (KernelException.isInterruptedDump(e)) {
        // The change that interrupted it brings another refresh.
        return;
      }
      Log.warnOnce("ports are not priced by their speed: {}", Text.cause(e));
    }
    Map<String, Integer> found = new HashMap<>();
    for (Binding each : bindings) {
      String name = each.attachment().name();
      Integer mbps =
          setting(config, each) == PortSpeed.NO
              ? null
              : speeds.get(each.endpoint().interfaceIndex());
      node.onPortSpeed(name, mbps == null ? null : Rate.ofMbps(Math.min(MAX_MBPS, mbps)));
      if (mbps != null) {
        found.put(name, mbps);
        if (!mbps.equals(loggedMbps.get(name))) {
          Log.info("{}: its port runs at {} Mb/s", name, mbps);
        }
      }
    }
    loggedMbps = found;
  }

  private static Set<Integer> indexes(
      Config config, Collection<Binding> bindings, PortSpeed wanted) {
    return bindings.stream()
        .filter(each -> setting(config, each) == wanted)
        .map(each -> each.endpoint().interfaceIndex())
        .collect(Collectors.toSet());
  }

  private static PortSpeed setting(Config config, Binding binding) {
    return !config.usesSnr() || binding.attachment().wireless()
        ? PortSpeed.NO
        : config
            .interfaceNamed(binding.attachment().name())
            .options()
            .get(PerInterface.CABLE.portSpeed);
  }
}
