package org.jolsrd.it.differential;

import static java.lang.Integer.parseUnsignedInt;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jolsrd.lab.netns.Host;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.net.Prefix;
import org.jspecify.annotations.Nullable;

/** A host's routes, read from /proc: starting ip for hundreds of hosts would take all the CPU. */
final class KernelTable {
  private static final int RTF_GATEWAY = 2;
  private static final int RTF_LOCAL_OR_ANYCAST = 0x8010_0000;

  record Entry(Prefix destination, @Nullable Address gateway, String device, int metric) {
    @Override
    public String toString() {
      return destination + (gateway == null ? "" : " via " + gateway) + " dev " + device;
    }
  }

  private final Family family;
  private final Path file;
  private String text = "";
  private List<Entry> entries = List.of();

  KernelTable(Host host, Family family) {
    this.family = family;
    file =
        Path.of("/proc/" + host.pid() + (family == Family.IPV4 ? "/net/route" : "/net/ipv6_route"));
  }

  List<Entry> entries() {
    return entries;
  }

  /** The route that the kernel would take. */
  Optional<Entry> lookUp(Address address) {
    return entries.stream().filter(entry -> entry.destination.contains(address)).findFirst();
  }

  void refresh() throws IOException {
    String now = Files.readString(file);
    if (!now.equals(text)) {
      text = now;
      List<Entry> found = new ArrayList<>();
      for (String line : text.lines().skip(family == Family.IPV4 ? 1 : 0).toList()) {
        String[] words = line.strip().split("\\s+", -1);
        if (family == Family.IPV4) {
          found.add(ipv4(words));
        } else if (isUnicast(words)) {
          found.add(ipv6(words));
        }
      }
      found.sort(
          Comparator.comparingInt((Entry entry) -> -entry.destination.length())
              .thenComparingInt(Entry::metric));
      entries = found;
    }
  }

  private static Entry ipv4(String[] words) {
    return new Entry(
        Prefix.parse(dotted(words[1]) + "/" + Integer.bitCount(parseUnsignedInt(words[7], 16))),
        (parseUnsignedInt(words[3], 16) & RTF_GATEWAY) == 0
            ? null
            : Address.parse(dotted(words[2])),
        words[0],
        Integer.parseInt(words[6]));
  }

  private static String dotted(String hostOrderHex) {
    byte[] bytes =
        ByteBuffer.allocate(4)
            .order(ByteOrder.nativeOrder())
            .putInt(parseUnsignedInt(hostOrderHex, 16))
            .array();
    return "%d.%d.%d.%d".formatted(bytes[0] & 255, bytes[1] & 255, bytes[2] & 255, bytes[3] & 255);
  }

  /** This file also lists the local table, link-local routes and the reject route on lo. */
  private static boolean isUnicast(String[] words) {
    return !words[9].equals("lo")
        && !words[0].startsWith("fe80")
        && !words[0].startsWith("ff")
        && (parseUnsignedInt(words[8], 16) & RTF_LOCAL_OR_ANYCAST) == 0;
  }

  private static Entry ipv6(String[] words) {
    return new Entry(
        Prefix.parse(withColons(words[0]) + "/" + parseUnsignedInt(words[1], 16)),
        (parseUnsignedInt(words[8], 16) & RTF_GATEWAY) == 0
            ? null
            : Address.parse(withColons(words[4])),
        words[9],
        parseUnsignedInt(words[5], 16));
  }

  private static String withColons(String hex) {
    return hex.replaceAll("(.{4})(?=.)", "$1:");
  }
}
