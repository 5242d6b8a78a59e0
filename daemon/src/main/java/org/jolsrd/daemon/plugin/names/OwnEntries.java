package org.jolsrd.daemon.plugin.names;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jolsrd.daemon.config.ConfigException;
import org.jolsrd.daemon.config.PluginConfig.Parameter;
import org.jolsrd.daemon.config.Type;
import org.jolsrd.daemon.plugin.Parameters;
import org.jolsrd.daemon.plugin.RoutingAccess;
import org.jolsrd.daemon.plugin.names.NameEntry.Kind;
import org.jolsrd.daemon.util.Log;
import org.jolsrd.daemon.util.Text;
import org.jolsrd.netlink.KernelRoute;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.net.Prefix;

/** What this node tells, from its parameters and its present addresses. */
final class OwnEntries {
  /** olsrd reads one message per node, and this leaves room for a seal. */
  private static final int MAX_BODY_BYTES = 1400;

  private final List<NameEntry> configured = new ArrayList<>();
  private final String positionFile;
  private volatile double[] position;

  OwnEntries(Family family, Parameters parameters) throws ConfigException {
    Address self = Address.unspecified(family);
    for (Parameter each :
        parameters.take(
            each ->
                each.key()
                    .matches("(?i)name|service|mac|dns-server|[0-9.]+|[0-9a-f]*:[0-9a-f:]+"))) {
      NameEntry entry =
          switch (each.key().toLowerCase(Locale.ROOT)) {
            case "name" -> new NameEntry(Kind.HOST, self, each.value().strip());
            case "service" -> new NameEntry(Kind.SERVICE, self, each.value().strip());
            case "mac" -> new NameEntry(Kind.MAC, self, each.value().strip());
            case "dns-server" ->
                new NameEntry(
                    Kind.DNS_SERVER, each.value().isBlank() ? self : each.as(Type.ADDRESS), "");
            default ->
                new NameEntry(
                    Kind.HOST,
                    new Parameter(each.key(), each.key(), each.place()).as(Type.ADDRESS),
                    each.value().strip());
          };
      // olsrd starts with such an entry, so a file in use may hold one.
      if (entry.kind().allows(entry.text()) && entry.address().family() == family) {
        configured.add(entry);
      } else {
        parameters.warn(
            each,
            "is not announced: it is no well-formed "
                + Text.lower(entry.kind())
                + " entry for "
                + family);
      }
      if (NameEntry.encode(configured).remaining() > MAX_BODY_BYTES) {
        throw each.error("the entries no longer fit one packet");
      }
    }
    position =
        new double[] {
          parameters.get("lat", Type.number(-90, 90), 0.0),
          parameters.get("lon", Type.number(-180, 180), 0.0)
        };
    positionFile = parameters.get("latlon-infile", Type.STRING, "");
  }

  /** Reads the position of a node that moves; not for the routing loop. */
  void readPosition() throws IOException {
    if (!positionFile.isEmpty() && Files.exists(Path.of(positionFile))) {
      Matcher numbers =
          Pattern.compile("\\s*(-?\\d{1,2}(?:\\.\\d+)?)\\s*,\\s*(-?\\d{1,3}(?:\\.\\d+)?)")
              .matcher(Files.readString(Path.of(positionFile), ISO_8859_1));
      if (numbers.lookingAt()) {
        position =
            new double[] {
              Double.parseDouble(numbers.group(1)), Double.parseDouble(numbers.group(2))
            };
      }
    }
  }

  String position(List<Prefix> networks) {
    double[] now = position;
    return Text.fixed(now[0], 6)
        + ","
        + Text.fixed(now[1], 6)
        + (networks.stream().anyMatch(network -> network.length() == 0) ? ",1" : ",0");
  }

  /** As in olsrd, a node names only its own addresses and those in its networks. */
  List<NameEntry> now(RoutingAccess routing) {
    Address main = routing.mainAddress();
    List<Prefix> networks = routing.node().networks();
    List<NameEntry> entries = new ArrayList<>();
    for (NameEntry entry : main.isUnicast() ? configured : List.<NameEntry>of()) {
      Address address = entry.address();
      if (!address.isUnicast()) {
        entries.add(
            entry.kind() == Kind.HOST || entry.kind() == Kind.DNS_SERVER
                ? new NameEntry(entry.kind(), main, entry.text())
                : entry);
      } else if (address.equals(main)
          || routing.bindings().values().stream()
              .anyMatch(binding -> binding.endpoint().address().equals(address))
          || networks.stream()
              .anyMatch(network -> network.length() > 0 && network.contains(address))) {
        entries.add(entry);
      } else {
        Log.warnOnce(
            "nameservice: {} is not announced, being neither this node's nor in its networks",
            address);
      }
    }
    if (position[0] != 0 || position[1] != 0) {
      KernelRoute uplink = routing.routes().wanted(Prefix.all(main.family()));
      entries.add(
          new NameEntry(
              Kind.POSITION,
              uplink != null && uplink.gateway() != null
                  ? uplink.gateway()
                  : Address.unspecified(main.family()),
              position(networks)));
    }
    return entries;
  }
}
