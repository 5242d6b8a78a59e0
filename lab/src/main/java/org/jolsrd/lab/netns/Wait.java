package org.jolsrd.lab.netns;

import static java.time.Duration.ofMillis;

import java.io.IOException;
import java.time.Duration;

/** Waits for conditions, and paces loops. */
public final class Wait {
  /** A condition that takes I/O to test. */
  @FunctionalInterface
  public interface Condition {
    boolean holds() throws IOException;
  }

  private Wait() {}

  public static void until(String what, Duration limit, Condition condition) throws IOException {
    until(what, limit, ofMillis(200), condition);
  }

  public static void until(String what, Duration limit, Duration longestPause, Condition condition)
      throws IOException {
    long start = System.nanoTime();
    for (long pauseMillis = 2;
        !condition.holds();
        pauseMillis = Math.min(longestPause.toMillis(), 2 * pauseMillis)) {
      if (System.nanoTime() - start > limit.toNanos()) {
        throw new IOException("waited " + limit.toSeconds() + " s in vain for " + what);
      }
      pause(ofMillis(pauseMillis));
    }
  }

  public static void pause(Duration time) throws IOException {
    try {
      Thread.sleep(time.toMillis());
    } catch (InterruptedException e) {
      throw new IOException(e);
    }
  }
}
