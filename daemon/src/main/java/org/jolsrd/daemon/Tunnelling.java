package org.jolsrd.daemon;

import java.io.IOException;
import java.util.function.Supplier;
import org.jolsrd.daemon.config.Config;
import org.jolsrd.daemon.io.Loop;
import org.jolsrd.daemon.kernel.HostSetup;
import org.jolsrd.daemon.kernel.internal.gateway.SmartGateway;
import org.jolsrd.daemon.kernel.internal.gateway.TunnelStatus;
import org.jolsrd.daemon.node.internal.NodeGateways;
import org.jolsrd.netlink.Rtnetlink;
import org.jolsrd.olsr.net.Address;
import org.jspecify.annotations.Nullable;

/** Runs SmartGateway while the configuration asks for it, and loads none of it otherwise. */
final class Tunnelling {
  private final Loop loop;
  private final Rtnetlink kernel;
  private final HostSetup host;
  private final NodeGateways node;
  private final Supplier<Address> mainAddress;
  private @Nullable SmartGateway running;

  Tunnelling(
      Loop loop,
      Rtnetlink kernel,
      HostSetup host,
      NodeGateways node,
      Supplier<Address> mainAddress) {
    this.loop = loop;
    this.kernel = kernel;
    this.host = host;
    this.node = node;
    this.mainAddress = mainAddress;
  }

  /** The configuration as far as this kernel can serve it. */
  static Config admit(Config config, Rtnetlink kernel) {
    return config.usesTunnels() ? SmartGateway.admit(config, kernel) : config;
  }

  /** Call once the start has worked, so that one that fails leaves the old tunnels alone. */
  void start(Config config) throws IOException {
    String server = HostSetup.serverTunnel(config.family());
    if (!config.usesTunnels()
        && kernel.interfaces().stream().anyMatch(link -> link.up() && link.name().equals(server))) {
      SmartGateway.sweep(config.family(), kernel, mainAddress.get());
    }
    reconfigure(config);
  }

  void reconfigure(Config config) throws IOException {
    if (!config.usesTunnels()) {
      stop(false);
    } else if (running != null) {
      running.reconfigure(config);
    } else {
      running = new SmartGateway(config, loop, kernel, host, node, mainAddress);
      running.start();
    }
  }

  void mend() {
    if (running != null) {
      running.mend();
    }
  }

  void stop(boolean keepTunnels) {
    if (running != null) {
      running.stop(keepTunnels);
      running = null;
    }
  }

  @Nullable TunnelStatus status() {
    return running == null ? null : running.status();
  }
}
