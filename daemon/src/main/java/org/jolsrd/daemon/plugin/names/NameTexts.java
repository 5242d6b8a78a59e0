package org.jolsrd.daemon.plugin.names;

import static java.util.stream.Collectors.joining;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jolsrd.daemon.plugin.names.NameEntry.Kind;
import org.jolsrd.daemon.status.Status;
import org.jolsrd.daemon.status.Stock;
import org.jolsrd.daemon.util.Text;
import org.jolsrd.olsr.Route;
import org.jolsrd.olsr.RouterSnapshot.Announced;
import org.jolsrd.olsr.RouterSnapshot.EdgeState;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Prefix;
import org.jspecify.annotations.Nullable;

/** The contents of the files, laid out as olsrd lays them out. */
record NameTexts(
    Status status, List<NameEntry> own, Map<Address, List<NameEntry>> others, String suffix) {
  private static final String HEADER =
      "### this file is overwritten regularly by olsrd\n### do not edit\n\n";
  private static final int NAME_SERVERS = 3;

  private static List<NameEntry> only(Kind kind, List<NameEntry> entries) {
    return entries.stream().filter(entry -> entry.kind() == kind).toList();
  }

  String hosts(String added) {
    StringBuilder out =
        new StringBuilder(HEADER.replace("this file", "this /etc/hosts file"))
            .append("127.0.0.1\tlocalhost\n::1\t\tlocalhost\n\n")
            .append(added);
    Map<Address, List<Announced<Address>>> aliases = Stock.aliases(status);
    only(Kind.HOST, own)
        .forEach(name -> out.append(name.address() + "\t" + name.text() + suffix + "\t# myself\n"));
    others.forEach(
        (originator, entries) -> {
          for (NameEntry name : only(Kind.HOST, entries)) {
            out.append(name.address() + "\t" + name.text() + suffix + "\t# " + originator + "\n");
            int number = 0;
            for (Announced<Address> alias : aliases.getOrDefault(name.address(), List.of())) {
              number++;
              out.append(
                  alias.item()
                      + "\tmid"
                      + number
                      + "."
                      + name.text()
                      + suffix
                      + "\t# "
                      + originator
                      + " (mid #"
                      + number
                      + ")\n");
            }
          }
        });
    return out.toString();
  }

  /** For services and MAC addresses. */
  String list(Kind kind) {
    StringBuilder out = new StringBuilder(HEADER);
    only(kind, own)
        .forEach(entry -> out.append(entry.text() + "\t# my own " + Text.lower(kind) + "\n"));
    others.forEach(
        (originator, entries) ->
            only(kind, entries)
                .forEach(entry -> out.append(entry.text() + "\t\t#" + originator + "\n")));
    return out.toString();
  }

  /** The nearest servers; null if there is none, or this node is one. */
  @Nullable String resolvers() {
    Set<Prefix> servers =
        others.values().stream()
            .flatMap(entries -> only(Kind.DNS_SERVER, entries).stream())
            .map(entry -> Prefix.host(entry.address()))
            .collect(Collectors.toSet());
    String lines =
        status.router().routes().stream()
            .filter(route -> servers.contains(route.destination()))
            .sorted(Comparator.comparingLong(Route::cost).thenComparing(Route::destination))
            .limit(NAME_SERVERS)
            .map(route -> "nameserver " + route.destination().address() + "\n")
            .collect(joining());
    return lines.isEmpty() || !only(Kind.DNS_SERVER, own).isEmpty() ? null : HEADER + lines;
  }

  /** Calls for a map's JavaScript. */
  String map(String ownPosition) {
    Address main = status.router().mainAddress();
    StringBuilder out = new StringBuilder();
    status.bindings().values().stream()
        .map(binding -> binding.endpoint().address())
        .filter(address -> !address.equals(main))
        .sorted()
        .forEach(alias -> out.append("Mid('" + main + "','" + alias + "');\n"));
    status.router().aliases().stream()
        .sorted(Comparator.comparing(Announced::item))
        .forEach(
            alias -> out.append("Mid('" + alias.originator() + "','" + alias.item() + "');\n"));
    Address gateway =
        status.defaultRoute().map(Route::nextHop).orElse(Address.unspecified(main.family()));
    out.append("Self('" + main + "'," + ownPosition + ",'" + gateway + "','" + name(own) + "');\n");
    Map<Address, String> positions = new HashMap<>(Map.of(main, ownPosition));
    others.forEach(
        (originator, entries) ->
            only(Kind.POSITION, entries).stream()
                .limit(1)
                .forEach(
                    position -> {
                      positions.put(originator, position.text());
                      out.append(
                          "Node('"
                              + originator
                              + "',"
                              + position.text()
                              + ",'"
                              + position.address()
                              + "','"
                              + name(entries)
                              + "');\n");
                    }));
    for (EdgeState edge : Stock.edges(status)) {
      String link =
          "Link('"
              + edge.to()
              + "','"
              + edge.from()
              + "',"
              + Text.fixed(Stock.quality(edge.lq()), 3)
              + ","
              + Text.fixed(Stock.quality(edge.nlq()), 3)
              + ","
              + Text.fixed(Stock.cost(status, edge.cost()), 3);
      out.append(
              positions.containsKey(edge.from()) && positions.containsKey(edge.to())
                  ? "P" + link + "," + positions.get(edge.from()) + "," + positions.get(edge.to())
                  : link)
          .append(");\n");
    }
    return out.toString();
  }

  private static String name(List<NameEntry> entries) {
    return only(Kind.HOST, entries).stream().map(NameEntry::text).findFirst().orElse("");
  }
}
