package org.jolsrd.netlink;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Sets kernel parameters, and remembers what they were. */
public final class Sysctls {
  private static final Path ROOT = Path.of("/proc/sys/net");

  private final Map<String, String> originals = new LinkedHashMap<>();

  /** Reads a parameter, named by its path below /proc/sys/net. */
  public static String get(String name) throws IOException {
    // In one read: the kernel answers nothing at an offset.
    try (InputStream in = Files.newInputStream(ROOT.resolve(name))) {
      return new String(in.readNBytes(256), US_ASCII).strip();
    }
  }

  /** Writes only what differs, so a read-only /proc/sys with the right values will do. */
  public void set(String name, String value) throws IOException {
    String old = get(name);
    if (!old.equals(value)) {
      write(name, value);
      // Tunnels come and go under ever new names.
      originals.keySet().removeIf(each -> !Files.exists(ROOT.resolve(each)));
      originals.put(name, old);
    }
  }

  public Map<String, String> originals() {
    return Map.copyOf(originals);
  }

  /** Takes on the duty to put back what an earlier process changed. */
  public void inherit(Map<String, String> earlier) {
    earlier.forEach(originals::putIfAbsent);
  }

  /** Puts back every value, and returns the failures. Those of vanished interfaces are none. */
  public List<IOException> restore() {
    List<IOException> failures = new ArrayList<>();
    originals.forEach(
        (name, value) -> {
          try {
            if (Files.exists(ROOT.resolve(name))) {
              write(name, value);
            }
          } catch (IOException e) {
            failures.add(e);
          }
        });
    originals.clear();
    return failures;
  }

  private static void write(String name, String value) throws IOException {
    Files.writeString(ROOT.resolve(name), value, StandardOpenOption.WRITE);
  }
}
