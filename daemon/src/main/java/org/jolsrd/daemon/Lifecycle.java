package org.jolsrd.daemon;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jolsrd.daemon.config.ConfigException;
import org.jolsrd.daemon.config.Invocation;
import org.jolsrd.daemon.control.Administration;
import org.jolsrd.daemon.control.Administration.Outcome;
import org.jolsrd.daemon.status.Status;
import org.jolsrd.daemon.util.Log;
import org.jolsrd.daemon.util.Text;
import org.jolsrd.netlink.Posix;
import org.jolsrd.netlink.internal.C;
import org.jspecify.annotations.Nullable;

/** The main thread: starts the daemon, then carries out reloads, a restart or the stop in turn. */
final class Lifecycle implements Administration {
  private static final int MAX_WAITING = 8;

  /** The compiler frees megabytes after each burst of work, which malloc would keep. */
  private static final int TRIM_SECONDS = 10;

  private final Invocation invocation;
  private final BlockingQueue<Consumer<Daemon>> commands = new LinkedBlockingQueue<>();
  private final CompletableFuture<Integer> exit = new CompletableFuture<>();
  private boolean restarting;

  Lifecycle(Invocation invocation) {
    this.invocation = invocation;
  }

  /** Returns the exit status. */
  int serve(CheckedConfig checked) throws IOException {
    Launcher.takeName();
    Posix.heedHangUp();
    Signals.handle("TERM", () -> end(0));
    Signals.handle("INT", () -> end(0));
    Signals.handle("HUP", () -> reload(unused -> {}));
    // olsrd ignores these, so scripts may send them.
    Signals.handle("USR1", () -> {});
    Signals.handle("USR2", () -> {});
    checked.warnings().forEach(Log::configWarning);
    Daemon daemon =
        new Daemon(
            checked,
            invocation,
            this,
            failure -> {
              Log.error("fatal error", failure);
              end(1);
            });
    try {
      daemon.start();
      writePidFile(invocation.pidFile());
      if (Launcher.isDetached()) {
        Launcher.leaveTerminal();
      }
      Log.info("jolsrd {} is running", Status.VERSION);
      while (!exit.isDone() && !restarting) {
        Consumer<Daemon> command = commands.poll(TRIM_SECONDS, TimeUnit.SECONDS);
        if (command != null) {
          command.accept(daemon);
        } else {
          C.trimHeap();
        }
      }
    } catch (InterruptedException | RuntimeException | Error e) {
      Log.error("fatal error", e);
      end(1);
    } finally {
      daemon.stop(restarting);
    }
    // A stop that was asked for meanwhile must not be lost with this process.
    if (restarting && !exit.isDone()) {
      Launcher.replace(invocation.arguments());
    }
    return exit.join();
  }

  private void end(int status) {
    exit.complete(status);
    commands.add(unused -> {});
  }

  @Override
  public void reload(Consumer<Outcome> done) {
    submit(
        "not reloaded",
        done,
        (daemon, checked) -> {
          daemon.reload(checked);
          checked.warnings().forEach(Log::configWarning);
          Log.info("the configuration was reloaded");
        });
  }

  @Override
  public void restart(Consumer<Outcome> done) {
    submit(
        "not restarted",
        done,
        (daemon, checked) -> {
          if (!Files.isExecutable(Path.of(Launcher.program()))) {
            throw new IOException(Launcher.program() + " is gone");
          }
          if (checked.config().family() != daemon.family()) {
            throw new IOException("another IpVersion needs a stop and a start");
          }
          Log.info("restarting; the routes stay");
          restarting = true;
        });
  }

  @FunctionalInterface
  private interface Change {
    void apply(Daemon daemon, CheckedConfig checked) throws ConfigException, IOException;
  }

  private void submit(String refusal, Consumer<Outcome> done, Change change) {
    if (commands.size() >= MAX_WAITING) {
      done.accept(new Outcome(refusal + ": too many requests are waiting", List.of()));
      return;
    }
    commands.add(
        daemon -> {
          try {
            CheckedConfig checked = CheckedConfig.load(invocation);
            change.apply(daemon, checked);
            done.accept(new Outcome(null, checked.warnings()));
          } catch (ConfigException | IOException e) {
            String failure = refusal + ", the old configuration runs on: " + e.getMessage();
            Log.warn("{}", failure);
            done.accept(new Outcome(failure, List.of()));
          }
        });
  }

  private static void writePidFile(@Nullable Path file) throws IOException {
    try {
      if (file != null) {
        Files.writeString(file, String.valueOf(ProcessHandle.current().pid()));
      }
    } catch (IOException e) {
      throw new IOException("cannot write " + file + ": " + Text.cause(e), e);
    }
  }
}
