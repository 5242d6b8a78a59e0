package org.jolsrd.daemon.plugin.names;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import org.jolsrd.daemon.io.AtomicFile;
import org.jolsrd.daemon.io.Shell;
import org.jolsrd.daemon.util.Log;
import org.jolsrd.daemon.util.Text;
import org.jolsrd.netlink.Posix;
import org.jspecify.annotations.Nullable;

/** A file that is rewritten, and whose users are told, only when its content changes. */
final class NameFile {
  private static final int SCRIPT_LIMIT_SECONDS = 60;
  private static final String FOOTER = "\n### written by olsrd at ";

  private final String path;
  private final boolean dated;
  private final String script;
  private final String pidFile;
  private @Nullable String written;

  /** An empty name is none. */
  NameFile(String path, boolean dated, String script, String pidFile) {
    this.path = path;
    this.dated = dated;
    this.script = script;
    this.pidFile = pidFile;
  }

  boolean isWanted() {
    return !path.isEmpty();
  }

  /** Tells whether the file is now as it should be. */
  boolean update(@Nullable String content) {
    try {
      if (isWanted() && content != null && !content.equals(written)) {
        write(Path.of(path), content);
      }
      return true;
    } catch (IOException e) {
      Log.warnOnce("nameservice: {}: {}", path, Text.cause(e));
      return false;
    }
  }

  private void write(Path file, String content) throws IOException {
    // Such as /dev/null; a FIFO would block.
    if (Files.exists(file) && !Files.isRegularFile(file)) {
      return;
    }
    AtomicFile.write(
        file,
        dated
            ? content
                + FOOTER
                + DateTimeFormatter.ofPattern("EEE MMM ppd HH:mm:ss yyyy", Locale.US)
                    .format(ZonedDateTime.now(ZoneId.systemDefault()))
                + "\n"
            : content);
    written = content;
    if (!script.isEmpty() && !Shell.succeeds(script, SCRIPT_LIMIT_SECONDS)) {
      Log.warnOnce(
          "nameservice: {} failed, or took over {} s",
          Text.printable(script),
          SCRIPT_LIMIT_SECONDS);
    }
    if (!pidFile.isEmpty() && Files.exists(Path.of(pidFile))) {
      String pid = Files.readString(Path.of(pidFile), ISO_8859_1).strip();
      // To the kernel, 0 and negative numbers mean whole groups of processes.
      if (!pid.matches("[1-9]\\d{0,8}")) {
        throw new IOException(pidFile + " holds no process id");
      }
      Posix.hangUp(Integer.parseInt(pid));
    }
  }
}
