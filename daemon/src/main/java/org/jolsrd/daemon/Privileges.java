package org.jolsrd.daemon;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jolsrd.netlink.Sysctls;

/** Finds missing capabilities before anything is changed, to say plainly what is needed. */
final class Privileges {
  private static final int CAP_NET_BIND_SERVICE = 10;
  private static final int CAP_NET_ADMIN = 12;

  private Privileges() {}

  static void require(int port) throws IOException {
    long effective = Long.parseUnsignedLong(statusField("CapEff"), 16);
    List<String> missing = new ArrayList<>();
    if ((effective & (1L << CAP_NET_ADMIN)) == 0) {
      missing.add("CAP_NET_ADMIN to change routes");
    }
    if ((effective & (1L << CAP_NET_BIND_SERVICE)) == 0 && port < firstUnprivilegedPort()) {
      missing.add("CAP_NET_BIND_SERVICE for UDP port " + port);
    }
    if (!missing.isEmpty()) {
      throw new IOException(
          "not privileged: run as root, or with " + String.join(" and ", missing));
    }
  }

  /** The first value of a line in /proc/self/status. */
  static String statusField(String name) throws IOException {
    return Files.readAllLines(Path.of("/proc/self/status"), ISO_8859_1).stream()
        .filter(line -> line.startsWith(name + ":"))
        .findFirst()
        .orElseThrow()
        .split("\\s+", -1)[1];
  }

  private static int firstUnprivilegedPort() {
    try {
      return Integer.parseInt(Sysctls.get("ipv4/ip_unprivileged_port_start"));
    } catch (IOException e) {
      return 1024;
    }
  }
}
