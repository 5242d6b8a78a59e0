package org.jolsrd.daemon.io;

import java.io.Closeable;
import java.io.IOException;
import java.util.concurrent.TimeUnit;
import org.jolsrd.daemon.util.Log;
import org.jolsrd.daemon.util.Text;

/** Runs work that may block again and again, on a thread of its own. */
public final class Periodic implements Closeable {
  private final Thread thread;

  /** The first run is now. */
  public Periodic(String name, long pauseNanos, Loop.Task task) {
    thread = new Thread(() -> repeat(name, pauseNanos, task), name);
    thread.setDaemon(true);
    thread.start();
  }

  private static void repeat(String name, long pauseNanos, Loop.Task task) {
    try {
      while (true) {
        try {
          task.run();
        } catch (IOException | RuntimeException e) {
          if (!Thread.currentThread().isInterrupted()) {
            Log.warnOnce(
                "{}: {}",
                name,
                e instanceof IOException failure
                    ? Text.cause(failure)
                    : Text.printable(e.toString()));
          }
        }
        TimeUnit.NANOSECONDS.sleep(pauseNanos);
      }
    } catch (InterruptedException e) {
      Log.debug("{} has stopped", name);
    }
  }

  @Override
  public void close() {
    thread.interrupt();
    try {
      thread.join(2000);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
