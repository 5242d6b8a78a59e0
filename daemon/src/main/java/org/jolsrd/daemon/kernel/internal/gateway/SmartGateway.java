package org.jolsrd.daemon.kernel.internal.gateway;

import static org.jolsrd.olsr.Nanos.SECOND;

import java.io.IOException;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jolsrd.daemon.config.Config;
import org.jolsrd.daemon.config.Global;
import org.jolsrd.daemon.io.Loop;
import org.jolsrd.daemon.kernel.HostSetup;
import org.jolsrd.daemon.node.internal.NodeGateways;
import org.jolsrd.daemon.node.internal.gateway.GatewayChoice;
import org.jolsrd.daemon.node.internal.gateway.GatewayRules;
import org.jolsrd.daemon.util.Log;
import org.jolsrd.daemon.util.Text;
import org.jolsrd.netlink.IpTunnels;
import org.jolsrd.netlink.IpTunnels.Device;
import org.jolsrd.netlink.KernelException;
import org.jolsrd.netlink.Rtnetlink;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jspecify.annotations.Nullable;

/** Ends the tunnels of clients, and keeps one to the chosen gateway. Only for the routing loop. */
public final class SmartGateway {
  /** The kernel tells nobody of a deleted rule here, and network managers do delete them. */
  private static final long AUDIT_NANOS = 2 * SECOND;

  private final Loop loop;
  private final NodeGateways node;
  private final HostSetup host;
  private final Supplier<Address> mainAddress;
  private final IpTunnels tunnels;
  private final ServerTunnel server;
  private final ClientTunnel client;
  private final GatewayChoice choice;
  private final Loop.Alarm tick;
  private Config config;
  private long auditNanos;
  private @Nullable TunnelEcho echo;
  private @Nullable Address tunnelledTo;
  private @Nullable String failure;

  /** Changes nothing until {@link #start}. */
  public SmartGateway(
      Config config,
      Loop loop,
      Rtnetlink kernel,
      HostSetup host,
      NodeGateways node,
      Supplier<Address> mainAddress)
      throws IOException {
    this.config = config;
    this.loop = loop;
    this.host = host;
    this.node = node;
    this.mainAddress = mainAddress;
    tunnels = new IpTunnels(config.family());
    server = new ServerTunnel(tunnels, config.family());
    client = new ClientTunnel(kernel, tunnels, config.family());
    choice = new GatewayChoice(new GatewayRules(config), this::sendEcho);
    tick = loop.alarm(this::tick);
  }

  /** The configuration to run with: one without tunnels if the kernel cannot serve them. */
  public static Config admit(Config config, Rtnetlink kernel) {
    try (IpTunnels tunnels = new IpTunnels(config.family())) {
      new ServerTunnel(tunnels, config.family()).require();
      if (kernel.rules().isEmpty()) {
        throw new IOException("it has no policy routing");
      }
      return config;
    } catch (IOException e) {
      if (KernelException.isInterruptedDump(e)) {
        // That says nothing of tunnels. If there are none, mend() will find out.
        return config;
      }
      Log.warnOnce(
          "SmartGateway: the kernel makes no tunnels ({}); this node uses the plain default route, and offers no tunnel",
          Text.cause(e));
      return config.withoutTunnels();
    }
  }

  /** With SmartGateway off, removes what an earlier process at the same address had on. */
  public static void sweep(Family family, Rtnetlink kernel, Address main) throws IOException {
    Predicate<Device> ours = device -> main.equals(DeviceClaim.owner(device));
    try (IpTunnels tunnels = new IpTunnels(family)) {
      new ClientTunnel(kernel, tunnels, family).removeAll(ours);
      new ServerTunnel(tunnels, family).close(ours);
    }
  }

  /** Call before the node has announced anything. */
  public void start() {
    try {
      tunnelledTo = client.adopt(config, mainAddress.get());
    } catch (IOException e) {
      warn(e);
    }
    if (tunnelledTo != null) {
      choice.adopt(tunnelledTo);
      Log.info("SmartGateway: adopted the tunnel to {}", tunnelledTo);
    }
    mend();
    tick.ringWithin(0);
  }

  public void reconfigure(Config next) {
    config = next;
    choice.reconfigure(new GatewayRules(next));
    mend();
  }

  /** Call when devices or addresses have changed. */
  public void mend() {
    try {
      server.open(mainAddress.get());
      host.prepareServerTunnel(config.family());
      failure = null;
    } catch (IOException e) {
      if (KernelException.isInterruptedDump(e)) {
        // The change that interrupted it brings another call.
        return;
      }
      failure = Text.cause(e);
      Log.warnOnce("SmartGateway: {}; this node offers no tunnel", failure);
    }
    node.onServerTunnel(Loop.nowNanos(), failure == null);
    followChoice();
  }

  /** With {@code keepTunnels}, the next process finds the kernel as it is. */
  public void stop(boolean keepTunnels) {
    tick.cancel();
    closeEcho();
    try (tunnels) {
      if (!keepTunnels) {
        client.remove();
        server.close(
            device ->
                DeviceClaim.owner(device) != null
                    || config.get(Global.SGW_ALWAYS_REMOVE_SERVER_TUNNEL));
      }
    } catch (IOException e) {
      warn(e);
    }
  }

  public TunnelStatus status() {
    return new TunnelStatus(choice.report(), client.name(), client.route(), failure);
  }

  private void tick() {
    tick.ringWithin(GatewayChoice.TICK_NANOS);
    long nowNanos = Loop.nowNanos();
    choice.tick(
        nowNanos, node.view(choice.inUse()), node.isGateway(), () -> node.isViewComplete(nowNanos));
    if (!Objects.equals(choice.inUse(), tunnelledTo)) {
      followChoice();
    }
    if (!choice.awaitsAnswers()) {
      closeEcho();
    }
    if (nowNanos >= auditNanos) {
      auditNanos = nowNanos + AUDIT_NANOS;
      audit();
    }
  }

  private void audit() {
    try {
      host.auditRules(config);
      client.audit();
    } catch (IOException e) {
      // A device that is down or gone takes no route, and its event may still be on its way.
      Log.debug("SmartGateway: {}", Text.cause(e));
      mend();
    }
  }

  private void followChoice() {
    Address gateway = choice.inUse();
    try {
      if (gateway != null) {
        client.leadTo(config, gateway, mainAddress.get());
        if (!gateway.equals(tunnelledTo)) {
          Log.info("SmartGateway: tunnelling to {}; {}", gateway, choice.reason());
        }
        tunnelledTo = gateway;
        return;
      }
    } catch (IOException e) {
      warn(e);
      if (KernelException.isInterruptedDump(e)) {
        // No fault of the gateway's. The tunnel stays as it is until the next tick.
        return;
      }
      choice.onTunnelRefused(Loop.nowNanos(), Text.cause(e));
    }
    try {
      client.remove();
    } catch (IOException e) {
      warn(e);
    }
    if (tunnelledTo != null) {
      Log.info("SmartGateway: {}", choice.reason());
    }
    tunnelledTo = null;
  }

  private void sendEcho(Address gateway) {
    try {
      if (echo == null) {
        echo =
            new TunnelEcho(
                loop, config.family(), sender -> choice.onAnswer(Loop.nowNanos(), sender));
      }
      echo.send(mainAddress.get(), gateway);
    } catch (IOException e) {
      Log.warnOnce("SmartGateway: no gateway can be tried without CAP_NET_RAW: {}", Text.cause(e));
    }
  }

  /** A raw socket gets a copy of all ICMP, so it is open only while answers are awaited. */
  private void closeEcho() {
    if (echo != null) {
      echo.close();
      echo = null;
    }
  }

  private static void warn(IOException cause) {
    Log.warnOnce("SmartGateway: {}", Text.cause(cause));
  }
}
