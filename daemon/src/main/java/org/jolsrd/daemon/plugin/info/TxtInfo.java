package org.jolsrd.daemon.plugin.info;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.google.common.base.Splitter;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.jolsrd.daemon.config.Config;
import org.jolsrd.daemon.config.ConfigException;
import org.jolsrd.daemon.config.InterfaceConfig;
import org.jolsrd.daemon.config.Invocation;
import org.jolsrd.daemon.config.Type;
import org.jolsrd.daemon.kernel.Binding;
import org.jolsrd.daemon.node.internal.gateway.GatewayReport.Candidate;
import org.jolsrd.daemon.plugin.Parameters;
import org.jolsrd.daemon.plugin.Plugin;
import org.jolsrd.daemon.status.Status;
import org.jolsrd.daemon.status.Stock;
import org.jolsrd.daemon.status.internal.GatewayViews;
import org.jolsrd.daemon.util.Text;
import org.jolsrd.olsr.Route;
import org.jolsrd.olsr.RouterSnapshot.Announced;
import org.jolsrd.olsr.RouterSnapshot.EdgeState;
import org.jolsrd.olsr.RouterSnapshot.LinkState;
import org.jolsrd.olsr.RouterSnapshot.NeighborState;
import org.jolsrd.olsr.internal.topology.GatewayView.Offer;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.net.Prefix;
import org.jolsrd.olsr.wire.Gateway;
import org.jspecify.annotations.Nullable;

/** olsrd_txtinfo. Clients parse it by position, so no column may be added. */
public final class TxtInfo implements InfoFormat {
  private static final String GATEWAY_ROW = "%-6s %-45s %-15s %-6s %-9s %-9s %-7s %-4s %s\n";
  private static final String IPV4_TUNNEL_ROW =
      "%s%-15s %-31s %-9s %-9s %-10s %-4s %-8s %-4s %-15s %-15s %s\n";
  private static final String IPV6_TUNNEL_ROW =
      "%s%-45s %-49s %-9s %-9s %-10s %-4s %-8s %-4s %-15s %-45s %s\n";

  private final boolean vtime;
  private final Commands<BiConsumer<Status, StringBuilder>> commands = new Commands<>();

  TxtInfo(boolean vtime) {
    this.vtime = vtime;
    commands
        .section("nei", (status, out) -> neighbors(status, out, false))
        .section("lin", this::links)
        .section("rou", TxtInfo::routes)
        .section("hna", this::networks)
        .section("mid", this::aliases)
        .section("top", this::topology)
        .section("gat", TxtInfo::gateways)
        .section("int", TxtInfo::interfaces)
        .section("2ho", (status, out) -> neighbors(status, out, true))
        .section("sgw", TxtInfo::tunnels)
        .section(
            "ver", (status, out) -> out.append("Version: ").append(Stock.VERSION).append("\n\n"))
        .section("con", (status, out) -> out.append(status.config().effective()))
        .group("runtime", "nei lin rou hna mid top gat int 2ho sgw")
        .group("startup", "ver")
        .group("all", "runtime startup")
        .group("neighbours", "nei lin");
    // Older releases took any word that began with a command.
    Map.of(
            "nei",
            "neigh neighbor neighbors neighbour",
            "lin",
            "link links",
            "rou",
            "route routes",
            "top",
            "topo topology",
            "gat",
            "gateway gateways",
            "int",
            "interface interfaces",
            "2ho",
            "2hop",
            "ver",
            "version",
            "con",
            "config")
        .forEach(
            (command, words) ->
                Splitter.on(' ').split(words).forEach(word -> commands.group(word, command)));
  }

  public static Plugin configure(Config config, Parameters parameters) throws ConfigException {
    return new InfoServer(
        config, parameters, new TxtInfo(parameters.get("vtime", Type.SWITCH, false)), 2006, false);
  }

  @Override
  public String server() {
    return "OLSRD TXTINFO";
  }

  @Override
  public String contentType() {
    return "text/plain; charset=utf-8";
  }

  @Override
  public boolean knows(String command) {
    return commands.knows(command);
  }

  @Override
  public String answer(Status status, Invocation invocation, List<String> wanted) {
    StringBuilder out = new StringBuilder();
    commands.select(wanted).forEach(section -> section.accept(status, out));
    return out.toString();
  }

  @Override
  public String error(Status status, String reason) {
    return "error: " + reason + "\n";
  }

  private static void neighbors(Status status, StringBuilder out, boolean listTwoHops) {
    out.append("Table: Neighbors\nIP address\tSYM\tMPR\tMPRS\tWill.\t")
        .append(listTwoHops ? "(2-hop address)+\n" : "2-hop count\n");
    for (NeighborState neighbor : status.router().neighbors()) {
      row(
          out,
          neighbor.address(),
          yes(neighbor.symmetric()),
          yes(neighbor.mpr()),
          yes(neighbor.mprSelector()),
          neighbor.willingness()
              + (listTwoHops
                  ? neighbor.twoHops().stream().map(address -> "\t" + address).collect(joining())
                  : "\t" + neighbor.twoHops().size()));
    }
    out.append('\n');
  }

  private void links(Status status, StringBuilder out) {
    out.append("Table: Links\nLocal IP\tRemote IP\t")
        .append(vtime ? "VTime" : "Hyst.")
        .append("\tLQ\tNLQ\tCost\n");
    for (LinkState link : status.router().links()) {
      row(
          out,
          link.local(),
          link.remote(),
          vtime ? remaining(status, link.expiresNanos()) : "0.000",
          quality(Stock.hasQuality(status) ? link.lq() : 0),
          quality(link.nlq()),
          Stock.isInfinite(status, link.cost()) ? "INFINITE" : cost(status, link.cost()));
    }
    out.append('\n');
  }

  private static void routes(Status status, StringBuilder out) {
    out.append("Table: Routes\nDestination\tGateway IP\tMetric\tETX\tInterface\n");
    for (Route route : status.routes()) {
      row(
          out,
          route.destination(),
          route.nextHop(),
          route.hops(),
          cost(status, route.cost()),
          route.interfaceName(),
          "");
    }
    out.append('\n');
  }

  private void networks(Status status, StringBuilder out) {
    out.append("Table: HNA\nDestination\tGateway").append(vtime ? "\tVTime\n" : "\n");
    for (Announced<Prefix> network : Stock.networks(status)) {
      row(
          out,
          network.item(),
          network.originator() + validity(status, "\t", network.expiresNanos()));
    }
    out.append('\n');
  }

  private void aliases(Status status, StringBuilder out) {
    out.append("Table: MID\nIP address\t(Alias").append(vtime ? ":VTime" : "").append(")+\n");
    Stock.aliases(status)
        .forEach(
            (main, aliases) ->
                row(
                    out,
                    main,
                    aliases.stream()
                        .map(
                            alias ->
                                "\t" + alias.item() + validity(status, ":", alias.expiresNanos()))
                        .collect(joining())));
    out.append('\n');
  }

  private void topology(Status status, StringBuilder out) {
    out.append("Table: Topology\nDest. IP\tLast hop IP\tLQ\tNLQ\tCost")
        .append(vtime ? "\tVTime\n" : "\n");
    for (EdgeState edge : Stock.edges(status)) {
      row(
          out,
          edge.to(),
          edge.from(),
          quality(edge.lq()),
          quality(edge.nlq()),
          cost(status, edge.cost()) + validity(status, "\t", edge.expiresNanos()));
    }
    out.append('\n');
  }

  private static void gateways(Status status, StringBuilder out) {
    out.append("Table: Gateways\n")
        .append(
            String.format(
                GATEWAY_ROW,
                "Status",
                "Gateway IP",
                "ETX",
                "Hopcnt",
                "Uplink",
                "Downlnk",
                "IPv4",
                "IPv6",
                "Prefix"));
    Map<Address, Route> routes = status.nodeRoutes();
    for (Announced<Gateway> each : Stock.gateways(status)) {
      Gateway gateway = each.item();
      Route route = routes.get(each.originator());
      boolean selectable =
          new GatewayViews(status).isSelectable(new Offer(each.originator(), gateway, route));
      String use = Stock.isSelected(status, each.originator()) ? "s" : selectable ? "u" : "-";
      boolean tunnelsIpv6 = status.tunnel() != null && status.config().family() == Family.IPV6;
      out.append(
          String.format(
              GATEWAY_ROW,
              (gateway.ipv4() && !tunnelsIpv6 ? use : "-") + (gateway.ipv6() ? use : "-"),
              each.originator(),
              route == null ? "INFINITE" : cost(status, route.cost()),
              route == null ? 0 : route.hops(),
              gateway.upKbps(),
              gateway.downKbps(),
              !gateway.ipv4() ? "-" : gateway.nat() ? "ipv4(n)" : "ipv4",
              gateway.ipv6() ? "ipv6" : "-",
              Objects.toString(gateway.prefix(), "-")));
    }
    out.append('\n');
  }

  private static void interfaces(Status status, StringBuilder out) {
    out.append("Table: Interfaces\nName\tState\tMTU\tWLAN\tSrc-Adress\tMask\tDst-Adress\n");
    Family family = status.config().family();
    for (InterfaceConfig each : status.config().interfaces()) {
      Binding up = status.bindings().get(each.name());
      if (up == null) {
        row(out, each.name(), "DOWN");
      } else {
        row(
            out,
            each.name(),
            "UP",
            family.maxPacketBytes(up.attachment().mtu()),
            up.attachment().wireless() ? "Yes" : "No",
            up.endpoint().address(),
            family == Family.IPV4 ? Address.mask(family, up.prefixLength()) : "",
            up.endpoint().destination());
      }
    }
    out.append('\n');
  }

  /** olsrd has only the IPv4 table, so the other is added only where it has a row. */
  private static void tunnels(Status status, StringBuilder out) {
    Candidate used =
        status.tunnel() == null ? null : new GatewayViews(status).tunnelled().orElse(null);
    boolean ipv4 = status.config().family() == Family.IPV4;
    tunnels(status, out, Family.IPV4, ipv4 ? used : null);
    if (!ipv4 && used != null) {
      tunnels(status, out, Family.IPV6, used);
    }
  }

  private static void tunnels(
      Status status, StringBuilder out, Family family, @Nullable Candidate used) {
    boolean ipv4 = family == Family.IPV4;
    String format = ipv4 ? IPV4_TUNNEL_ROW : IPV6_TUNNEL_ROW;
    out.append(ipv4 ? "Table: Smart Gateway IPv4\n" : "Table: Smart Gateway IPv6\n")
        .append(
            String.format(
                format,
                " ",
                "Originator",
                "Prefix",
                "Uplink",
                "Downlink",
                "PathCost",
                "IPv4",
                "IPv4-NAT",
                "IPv6",
                "Tunnel-Name",
                "Destination",
                "Cost"));
    if (used != null) {
      Gateway gateway = GatewayViews.uplink(used.offer());
      Route route = used.offer().route();
      out.append(
          String.format(
              format,
              "*",
              used.offer().node(),
              ipv4 ? "0.0.0.0/0.0.0.0" : Objects.toString(gateway.prefix(), "::/0"),
              gateway.upKbps(),
              gateway.downKbps(),
              route == null ? "INFINITE" : cost(status, route.cost()),
              gateway.ipv4() ? "Y" : "N",
              gateway.nat() ? "Y" : "N",
              gateway.ipv6() ? "Y" : "N",
              requireNonNull(status.tunnel()).device(),
              used.offer().node(),
              Double.isFinite(used.cost()) ? Text.fixed(used.cost(), 3) : "INFINITE"));
    }
    out.append('\n');
  }

  private static void row(StringBuilder out, Object... cells) {
    for (int i = 0; i < cells.length; i++) {
      out.append(cells[i]).append(i < cells.length - 1 ? '\t' : '\n');
    }
  }

  private static String yes(boolean value) {
    return value ? "YES" : "NO";
  }

  private static String quality(int qualityByte) {
    return Text.fixed(Stock.quality(qualityByte), 3);
  }

  private static String cost(Status status, long cost) {
    return Text.fixed(Stock.cost(status, cost), 3);
  }

  private static String remaining(Status status, long expiresNanos) {
    return Text.fixed(Stock.remainingMillis(status, expiresNanos) / 1000.0, 3);
  }

  private String validity(Status status, String separator, long expiresNanos) {
    return vtime ? separator + remaining(status, expiresNanos) : "";
  }
}
