package org.jolsrd.daemon.plugin.names;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jolsrd.daemon.config.ConfigException;
import org.jolsrd.daemon.config.PluginConfig.Parameter;
import org.jolsrd.daemon.config.TextFile;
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
  /** Of the largest size, these fill {@link NamePart#MAX_PARTS} messages, less the position. */
  private static final int MAX_ENTRIES = 7 * NamePart.MAX_PARTS - 1;

  private static final String DEGREES = "([-+]?\\d{1,3}(?:\\.\\d+)?)";

  /** An altitude may follow, but whole numbers and commas could be two with decimal commas. */
  private static final Pattern POSITION =
      Pattern.compile(DEGREES + "\\s*[,;\\s]\\s*" + DEGREES + "\\s*(#.*|(?<altitude>,.*))?");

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
      entry(each, self, parameters).ifPresent(entry -> configure(entry, each, family, parameters));
    }
    Optional<Double> latitude = parameters.find("lat", Type.number(-90, 90));
    Optional<Double> longitude = parameters.find("lon", Type.number(-180, 180));
    // Half a position would put the node on the equator or at Greenwich.
    position =
        latitude.isPresent() && longitude.isPresent()
            ? new double[] {latitude.get(), longitude.get()}
            : new double[2];
    positionFile = parameters.get("latlon-infile", Type.STRING, "");
  }

  private static Optional<NameEntry> entry(
      Parameter parameter, Address self, Parameters parameters) {
    String text = parameter.value().strip();
    return switch (parameter.key().toLowerCase(Locale.ROOT)) {
      case "name" -> Optional.of(new NameEntry(Kind.HOST, self, text));
      case "service" -> Optional.of(new NameEntry(Kind.SERVICE, self, text));
      case "mac" -> Optional.of(new NameEntry(Kind.MAC, self, text));
      case "dns-server" ->
          (text.isEmpty() ? Optional.of(self) : parameters.read(parameter, Type.ADDRESS))
              .map(server -> new NameEntry(Kind.DNS_SERVER, server, ""));
      default ->
          parameters
              .read(
                  new Parameter(parameter.key(), parameter.key(), parameter.place()), Type.ADDRESS)
              .map(host -> new NameEntry(Kind.HOST, host, text));
    };
  }

  /** olsrd starts with any entry, so a file in use may hold a bad one. */
  private void configure(
      NameEntry entry, Parameter parameter, Family family, Parameters parameters) {
    if (!entry.kind().allows(entry.text()) || entry.address().family() != family) {
      parameters.warn(
          parameter,
          "is not announced: it is no well-formed "
              + Text.lower(entry.kind())
              + " entry for "
              + family
              + " of at most 127 bytes");
    } else if (configured.size() == MAX_ENTRIES) {
      parameters.warn(
          parameter, "is not announced: a node has at most " + MAX_ENTRIES + " entries");
    } else {
      configured.add(entry);
    }
  }

  /** Reads the position of a node that moves; not for the routing loop. */
  void readPosition() {
    if (positionFile.isEmpty() || !Files.exists(Path.of(positionFile))) {
      return;
    }
    try {
      String text = TextFile.read(positionFile);
      // Its writer may be in the middle of replacing it.
      if (!text.isBlank()) {
        position =
            parsePosition(text)
                .orElseThrow(
                    () ->
                        new ConfigException(
                            positionFile,
                            "expected degrees such as 52.52,13.40; the position stays"));
      }
    } catch (ConfigException e) {
      Log.warnOnce("nameservice: {}", String.valueOf(e.getMessage()));
    }
  }

  static Optional<double[]> parsePosition(String text) {
    Matcher numbers =
        POSITION.matcher(
            text.lines()
                .map(String::strip)
                .filter(line -> !line.isEmpty() && !line.startsWith("#"))
                .findFirst()
                .orElse(""));
    if (!numbers.matches()
        || (numbers.group("altitude") != null && !numbers.group(1).contains("."))) {
      return Optional.empty();
    }
    return Optional.of(
            new double[] {
              Double.parseDouble(numbers.group(1)), Double.parseDouble(numbers.group(2))
            })
        .filter(degrees -> Math.abs(degrees[0]) <= 90 && Math.abs(degrees[1]) <= 180);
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
    List<Prefix> networks = routing.announcements().networks();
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
