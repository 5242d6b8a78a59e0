package org.jolsrd.daemon;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.stream.Stream;
import org.jolsrd.daemon.io.Shell;
import org.jolsrd.daemon.util.Log;
import org.jolsrd.daemon.util.LogSink;
import org.jolsrd.daemon.util.Text;
import org.jolsrd.netlink.Posix;

/** What the daemon does as a Unix process: it detaches, takes a name, and replaces itself. */
final class Launcher {

  private static final String READY = "\0";

  private Launcher() {}

  static boolean isDetached() {
    return System.getenv(Shell.DETACHED) != null;
  }

  /** Java cannot fork, so a second process is started. Returns 0 once it routes, or its status. */
  static int detach(List<String> arguments) throws IOException {
    ProcessBuilder builder = new ProcessBuilder(command(arguments)).redirectErrorStream(true);
    builder.environment().put(Shell.DETACHED, "1");
    Process daemon = builder.start();
    try (BufferedReader lines = daemon.inputReader(UTF_8)) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        if (line.equals(READY)) {
          return 0;
        }
        if (!line.startsWith("INFO ")) {
          System.err.println(line);
        }
      }
    }
    return Math.max(1, daemon.onExit().join().exitValue());
  }

  /** Gives the process the name by which pkill and start-stop-daemon look for it. */
  static void takeName() {
    try {
      Files.writeString(
          Path.of("/proc/self/comm"),
          Path.of(program()).getFileName().toString(),
          StandardOpenOption.WRITE);
    } catch (IOException e) {
      Log.debug("the process keeps its name: {}", Text.cause(e));
    }
  }

  /** Lets the process that waits in {@link #detach} go. */
  static void leaveTerminal() throws IOException {
    // After a restart in place, the session is already ours.
    if (!Privileges.statusField("NSsid").equals(Privileges.statusField("NSpid"))) {
      Posix.startSession();
    }
    LogSink.catchUp();
    System.out.println(READY);
    Posix.closeStandardStreams();
  }

  /** Runs whatever is installed now, under the same process id. */
  static void replace(List<String> arguments) throws IOException {
    LogSink.shut();
    Posix.execute(command(arguments));
  }

  static String program() {
    return System.getProperty("jolsrd.launcher", "jolsrd");
  }

  private static List<String> command(List<String> arguments) {
    return Stream.concat(Stream.of(program()), arguments.stream()).toList();
  }
}
