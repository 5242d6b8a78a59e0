package org.jolsrd.daemon;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.common.base.Throwables;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jolsrd.netlink.internal.C;

/** Refuses, in one line, a processor on which calls of the C library would fail or go wrong. */
final class Processor {
  /** By Java's names. Others lack jffi's library, or number their socket options otherwise. */
  private static final List<String> SUPPORTED = List.of("amd64", "aarch64", "arm", "riscv64");

  private Processor() {}

  static void require() throws IOException {
    String name = System.getProperty("os.arch");
    check(name, name.equals("arm") ? Files.readString(Path.of("/proc/cpuinfo"), ISO_8859_1) : "");
    try {
      C.errno();
    } catch (LinkageError e) {
      throw new IOException(
          "cannot load jffi's library for "
              + name
              + ", which needs glibc: "
              + String.valueOf(Throwables.getRootCause(e).getMessage())
                  .lines()
                  .findFirst()
                  .orElse(""),
          e);
    }
  }

  static void check(String name, String cpuinfo) throws IOException {
    // An ARMv6 calls its architecture 7 there, so only the model's name tells.
    boolean oldArm = cpuinfo.contains("(v6l)") || cpuinfo.contains("(v5l)");
    if (oldArm || !SUPPORTED.contains(name)) {
      throw new IOException(
          "this processor ("
              + (oldArm ? "ARMv6 or older" : name)
              + ") is not supported: jolsrd runs on x86-64, arm64, ARMv7 and riscv64");
    }
  }
}
