package org.jolsrd.daemon.radio;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.jolsrd.olsr.Nanos.SECOND;

import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import org.jolsrd.daemon.io.Loop;
import org.jolsrd.daemon.util.Log;
import org.jolsrd.daemon.util.Text;
import org.jspecify.annotations.Nullable;

/** Keeps jolsrd-hook running for one interface. The hook ends when its input does. */
final class HookProcess implements Closeable {
  private static final long FIRST_PAUSE_MILLIS = 500;
  private static final long LAST_PAUSE_MILLIS = 30_000;

  private final String name;
  private final ProcessBuilder builder;
  private final Thread supervisor = new Thread(this::supervise, "hook");
  private @Nullable Process process;
  private boolean closed;

  HookProcess(Path program, String name, String device, Path socket) {
    this.name = name;
    builder =
        new ProcessBuilder(program.toString(), device, socket.toString()).redirectErrorStream(true);
    supervisor.setDaemon(true);
    supervisor.start();
  }

  private void supervise() {
    long pauseMillis = FIRST_PAUSE_MILLIS;
    try {
      while (true) {
        long startNanos = Loop.nowNanos();
        runOnce();
        pauseMillis =
            Loop.nowNanos() - startNanos > 10 * SECOND
                ? FIRST_PAUSE_MILLIS
                : Math.min(LAST_PAUSE_MILLIS, 2 * pauseMillis);
        Thread.sleep(pauseMillis);
      }
    } catch (InterruptedException e) {
      Log.debug("{}: the hook is no longer supervised", name);
    }
  }

  private void runOnce() throws InterruptedException {
    try {
      Process started = start();
      try (BufferedReader lines = started.inputReader(UTF_8)) {
        for (String line = lines.readLine(); line != null; line = lines.readLine()) {
          Log.warn("{}: hook: {}", name, Text.printable(line));
        }
      }
      int status = started.waitFor();
      if (!Thread.currentThread().isInterrupted()) {
        Log.warn("{}: the hook ended with status {}; starting another", name, status);
      }
    } catch (IOException e) {
      Log.warnOnce("{}: {}", name, Text.cause(e));
    }
  }

  private synchronized Process start() throws IOException, InterruptedException {
    if (closed) {
      throw new InterruptedException();
    }
    process = builder.start();
    return process;
  }

  /** Ends a hook that hangs, so that another is started. */
  synchronized void kill() {
    if (process != null) {
      process.toHandle().destroyForcibly();
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    supervisor.interrupt();
    if (process != null) {
      process.toHandle().destroy();
    }
  }
}
