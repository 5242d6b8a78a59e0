package org.jolsrd.it;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jolsrd.lab.netns.Host;

/** Debian's avahi-daemon on one host, with a /run and a user of its own, and without D-Bus. */
final class Avahi {
  private final Host host;
  private final Path run;

  Avahi(Host host) throws IOException {
    this.host = host;
    run = Files.createDirectory(host.file("run"));
    Files.writeString(run.resolve("passwd"), "avahi:x:0:0::/:/bin/false\n");
    Files.writeString(run.resolve("group"), "avahi:x:0:\n");
    Files.writeString(
        run.resolve("conf"),
        "[server]\nhost-name=" + host + "\nuse-ipv6=no\nenable-dbus=no\nallow-interfaces=eth0\n");
    host.start(
            "unshare",
            "-m",
            "sh",
            "-ec",
            "mount --bind \"$0\" /run; mount --bind /run/passwd /etc/passwd; mount --bind /run/group /etc/group;"
                + " exec avahi-daemon -f /run/conf --no-drop-root --no-chroot --no-rlimits",
            run.toString())
        .awaitOutput("Registering new address record");
  }

  /** Its answer, which ends with the name and the address if it has found one. */
  String resolve(String name) throws IOException {
    return host.run(
            "sh",
            "-c",
            "echo RESOLVE-HOSTNAME-IPV4 \"$0\" | socat -t10 - UNIX-CONNECT:\"$1\",shut-none",
            name,
            run.resolve("avahi-daemon/socket").toString())
        .strip();
  }
}
