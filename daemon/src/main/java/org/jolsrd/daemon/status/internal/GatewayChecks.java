package org.jolsrd.daemon.status.internal;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jolsrd.daemon.kernel.HostSetup;
import org.jolsrd.daemon.kernel.internal.gateway.TunnelStatus;
import org.jolsrd.daemon.node.internal.gateway.GatewayReport.Candidate;
import org.jolsrd.daemon.node.internal.gateway.GatewayReport.State;
import org.jolsrd.daemon.status.Status;
import org.jolsrd.daemon.status.internal.Doctor.Finding;
import org.jolsrd.daemon.status.internal.Doctor.Severity;
import org.jolsrd.netlink.KernelRoute;
import org.jolsrd.netlink.Rtnetlink;
import org.jolsrd.netlink.Rule;
import org.jolsrd.netlink.Sysctls;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.wire.Gateway;

/** The doctor's look at a node with SmartGateway on. */
final class GatewayChecks {
  private final Status status;
  private final Family family;
  private final List<Finding> findings = new ArrayList<>();

  GatewayChecks(Status status) {
    this.status = status;
    family = status.config().family();
  }

  List<Finding> findings() throws IOException {
    TunnelStatus tunnel = status.tunnel();
    String module = family == Family.IPV4 ? "ipip" : "ip6_tunnel";
    if (tunnel == null) {
      add(
          Severity.NOTE,
          "SmartGateway is on, but the kernel makes no tunnels, so the plain default route is used and no tunnel is offered",
          "run modprobe " + module + " and olsrctl reload, or set SmartGateway no");
      return findings;
    }
    if (tunnel.failure() != null) {
      add(
          Severity.PROBLEM,
          "this node can end no tunnel: " + tunnel.failure(),
          "run modprobe " + module);
    } else if (status.node().networks().contains(Gateway.internet(family))) {
      checkServer();
    }
    for (Candidate each : tunnel.choice().candidates()) {
      if (each.state() == State.FAILED) {
        add(
            Severity.NOTE,
            "the gateway " + each.offer().node() + " is passed over: " + each.note(),
            "it must run olsrd or a jolsrd after 0.1.0, and its firewall must let in tunnels and the pings in them");
      }
    }
    if (tunnel.route() != null) {
      checkRoute(tunnel.route());
    }
    return findings;
  }

  private void checkServer() throws IOException {
    if (family == Family.IPV6) {
      return;
    }
    // Replies do not go back into the tunnel, so strict filtering drops all that comes out of it.
    String own = "ipv4/conf/" + HostSetup.serverTunnel(family) + "/";
    if (Math.max(number("ipv4/conf/all/rp_filter"), number(own + "rp_filter")) == 1) {
      add(
          Severity.PROBLEM,
          "rp_filter is strict, so this gateway drops what its clients tunnel to it",
          "set /proc/sys/net/" + own + "rp_filter and /proc/sys/net/ipv4/conf/all/rp_filter to 0");
    }
    if (number(own + "forwarding") == 0) {
      add(
          Severity.PROBLEM,
          "forwarding is off on the tunnel device, so this gateway drops what its clients tunnel to it",
          "set /proc/sys/net/" + own + "forwarding to 1");
    }
  }

  private void checkRoute(KernelRoute ours) throws IOException {
    try (Rtnetlink kernel = new Rtnetlink(family)) {
      List<KernelRoute> defaults =
          kernel.routes(
              route ->
                  route.destination().equals(ours.destination())
                      || route.destination().length() == 0);
      List<Rule> rules = kernel.rules();
      int priority = firstLookup(rules, ours.table());
      if (priority == Integer.MAX_VALUE) {
        add(
            Severity.PROBLEM,
            "no policy rule looks up RtTableTunnel "
                + ours.table()
                + ", so no packet uses the tunnel",
            "set RtTableTunnelPriority");
      } else if (!defaults.contains(ours)
          || defaults.stream()
              .anyMatch(
                  other ->
                      other.table() == ours.table()
                          ? other.destination().equals(ours.destination())
                              && other.metric() < ours.metric()
                          : other.table() == KernelRoute.MAIN_TABLE
                              && firstLookup(rules, other.table()) < priority)) {
        add(
            Severity.NOTE,
            "another default route comes before the tunnel's in table " + ours.table(),
            "if that is not meant, remove it; ip route show table all lists it");
      }
    }
  }

  private static int firstLookup(List<Rule> rules, int table) {
    return rules.stream()
        .filter(rule -> rule.table() == table)
        .mapToInt(Rule::priority)
        .min()
        .orElse(Integer.MAX_VALUE);
  }

  private static int number(String sysctl) throws IOException {
    return Integer.parseInt(Sysctls.get(sysctl));
  }

  private void add(Severity severity, String problem, String cure) {
    findings.add(new Finding(severity, problem, cure));
  }
}
