package org.jolsrd.netlink;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import jnr.ffi.LibraryLoader;
import jnr.ffi.Memory;
import jnr.ffi.Pointer;
import org.jspecify.annotations.Nullable;

/** Process control, and the one binding to the C library. */
public final class Posix {
  static final LibC C = LibraryLoader.create(LibC.class).failImmediately().load("c");

  private static final int SIGHUP = 1;
  private static final int O_RDWR = 2;
  private static final int FIOCLEX = 0x5451;
  private static final int LOG_DAEMON = 3 << 3;

  /** The C library keeps the pointer, so the memory must last. */
  private static @Nullable Pointer syslogName;

  private Posix() {}

  /** Leaves the terminal's session, so that its signals no longer reach this process. */
  public static void startSession() throws KernelException {
    check("setsid", C.setsid());
  }

  /** Points standard input, output and error at /dev/null. */
  public static void closeStandardStreams() throws KernelException {
    int nothing = check("open /dev/null", C.open("/dev/null", O_RDWR));
    for (int fd = 0; fd <= 2; fd++) {
      check("redirect a stream", C.dup2(nothing, fd));
    }
    C.close(nothing);
  }

  public static void hangUp(int pid) throws KernelException {
    check("signal process " + pid, C.kill(pid, SIGHUP));
  }

  /** Undoes nohup: the JVM takes no handler for a signal that it found ignored. */
  public static void heedHangUp() {
    C.signal(SIGHUP, null);
  }

  public static int userId() {
    return C.geteuid();
  }

  public static synchronized void syslog(String name, int severity, String line) {
    if (syslogName == null) {
      syslogName = Memory.allocateDirect(runtime(), 64, true);
      syslogName.putString(0, name, 63, US_ASCII);
      C.openlog(syslogName, /* LOG_PID */ 1, LOG_DAEMON);
    }
    C.syslog(severity, "%s", line);
  }

  /** Becomes another program under the same process id. Returns only by throwing. */
  public static void execute(List<String> command) throws IOException {
    try (Stream<Path> open = Files.list(Path.of("/proc/self/fd"))) {
      open.map(link -> Integer.parseInt(link.getFileName().toString()))
          .filter(fd -> fd > 2)
          .forEach(fd -> C.ioctl(fd, FIOCLEX));
    }
    check("run " + command.get(0), C.execv(command.get(0), command.toArray(String[]::new)));
  }

  static jnr.ffi.Runtime runtime() {
    return jnr.ffi.Runtime.getSystemRuntime();
  }

  static int errno() {
    return runtime().getLastError();
  }

  static int check(String action, long result) throws KernelException {
    if (result < 0) {
      throw new KernelException(action, errno(), "");
    }
    return (int) result;
  }
}
