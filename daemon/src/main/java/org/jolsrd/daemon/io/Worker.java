package org.jolsrd.daemon.io;

import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jolsrd.daemon.util.Log;

/** A thread for work that may block, such as on a disk. It exists only while there is some. */
public final class Worker {
  private static final int MAX_WAITING = 64;

  private final ThreadPoolExecutor executor;

  public Worker(String name) {
    executor =
        new ThreadPoolExecutor(
            0,
            1,
            30,
            TimeUnit.SECONDS,
            new ArrayBlockingQueue<>(MAX_WAITING),
            new DefaultThreadFactory(name, true),
            (task, unused) -> Log.warn("{} work is stuck; some was left out", name));
  }

  public void execute(Runnable task) {
    executor.execute(task);
  }

  /** Takes no more work, and gives what is waiting a few seconds. */
  public void finish() {
    executor.shutdown();
    try {
      if (!executor.awaitTermination(5, TimeUnit.SECONDS)) {
        Log.warn("not waiting any longer for a file or a script");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
