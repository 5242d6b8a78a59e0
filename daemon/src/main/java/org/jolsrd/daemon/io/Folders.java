package org.jolsrd.daemon.io;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Set;
import org.jolsrd.daemon.util.Text;
import org.jolsrd.netlink.Posix;
import org.jolsrd.olsr.net.Family;

/** Where the daemon keeps files. systemd's variables name other places. */
public final class Folders {
  private Folders() {}

  /** For what outlasts a reboot. */
  public static Path state() {
    return Path.of(System.getenv().getOrDefault("STATE_DIRECTORY", "/var/lib/jolsrd"));
  }

  /** A folder that is closed to other users, for this network namespace and family alone. */
  public static Path runtime(Family family) throws IOException {
    String name =
        "net"
            + Files.getAttribute(Path.of("/proc/self/ns/net"), "unix:ino")
            + "-"
            + Text.lower(family);
    Path folder;
    try {
      folder =
          Files.createDirectories(
                  Path.of(System.getenv().getOrDefault("RUNTIME_DIRECTORY", "/run/jolsrd")))
              .resolve(name);
      create(folder);
    } catch (IOException e) {
      folder = Path.of(System.getProperty("java.io.tmpdir"), "jolsrd-" + name);
      create(folder);
    }
    return folder;
  }

  private static void create(Path folder) throws IOException {
    Set<PosixFilePermission> closed = PosixFilePermissions.fromString("rwx------");
    try {
      Files.createDirectory(folder, PosixFilePermissions.asFileAttribute(closed));
    } catch (FileAlreadyExistsException e) {
      if (!Files.getPosixFilePermissions(folder, LinkOption.NOFOLLOW_LINKS).equals(closed)
          || !Files.getAttribute(folder, "unix:uid", LinkOption.NOFOLLOW_LINKS)
              .equals(Posix.userId())) {
        throw new IOException(folder + " is not this user's alone", e);
      }
    }
  }
}
