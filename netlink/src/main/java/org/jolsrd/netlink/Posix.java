package org.jolsrd.netlink;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jolsrd.netlink.internal.C;

/** Process control. */
public final class Posix {
  private static final int SIGHUP = 1;
  private static final int O_RDWR = 2;
  private static final int FIOCLEX = 0x5451;
  private static final int LOG_DAEMON = 3 << 3;

  private static final C.Function SYSLOG = C.function("syslog", 3);

  private static boolean syslogIsOpen;

  private Posix() {}

  /** Leaves the terminal's session, so that its signals no longer reach this process. */
  public static void startSession() throws KernelException {
    check("setsid", C.function("setsid", 0).call());
  }

  /** Points standard input, output and error at /dev/null. */
  public static void closeStandardStreams() throws KernelException {
    int nothing = check("open /dev/null", C.function("open", 2).callWith("/dev/null", O_RDWR));
    for (int fd = 0; fd <= 2; fd++) {
      check("redirect a stream", C.function("dup2", 2).call(nothing, fd));
    }
    C.close(nothing);
  }

  public static void hangUp(int pid) throws KernelException {
    check("signal process " + pid, C.function("kill", 2).call(pid, SIGHUP));
  }

  /** Undoes nohup: the JVM takes no handler for a signal that it found ignored. */
  public static void heedHangUp() {
    C.function("signal", 2).call(SIGHUP, /* SIG_DFL */ 0);
  }

  public static int userId() {
    return C.function("geteuid", 0).call();
  }

  public static synchronized void syslog(String name, int severity, String line) {
    if (!syslogIsOpen) {
      // The C library keeps the pointer, so the name must last.
      C.function("openlog", 3).call(C.copy(name), /* LOG_PID */ 1, LOG_DAEMON);
      syslogIsOpen = true;
    }
    SYSLOG.callWith(severity, "%s", line);
  }

  /** Becomes another program under the same process id. Returns only by throwing. */
  @SuppressWarnings("ByteBufferBackingArray") // C.struct allocates.
  public static void execute(List<String> command) throws IOException {
    try (Stream<Path> open = Files.list(Path.of("/proc/self/fd"))) {
      open.map(link -> Integer.parseInt(link.getFileName().toString()))
          .filter(fd -> fd > 2)
          .forEach(fd -> C.function("ioctl", 2).call(fd, FIOCLEX));
    }
    ByteBuffer arguments = C.struct((command.size() + 1) * C.WORD_BYTES);
    for (int i = 0; i < command.size(); i++) {
      C.putWord(arguments, i * C.WORD_BYTES, C.copy(command.get(i)));
    }
    check(
        "run " + command.get(0),
        C.function("execv", 2).callWith(command.get(0), arguments.array()));
  }

  static int check(String action, long result) throws KernelException {
    if (result < 0) {
      throw new KernelException(action, C.errno(), "");
    }
    return (int) result;
  }
}
