package org.jolsrd.daemon.io;

import java.io.File;
import java.io.IOException;
import java.util.concurrent.TimeUnit;

/** Runs the commands that olsrd.conf names. Nothing from the mesh may be part of one. */
public final class Shell {
  /** Set in the environment of a daemon that has been detached. */
  public static final String DETACHED = "JOLSRD_DETACHED";

  private Shell() {}

  /** Tells whether the command ended in time, with status 0. */
  public static boolean succeeds(String command, int limitSeconds) throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder("/bin/sh", "-c", command)
            .redirectInput(new File("/dev/null"))
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD);
    // A script may start a daemon of its own.
    builder.environment().remove(DETACHED);
    Process process = builder.start();
    try {
      return process.waitFor(limitSeconds, TimeUnit.SECONDS) && process.exitValue() == 0;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    } finally {
      if (process.isAlive()) {
        process.descendants().forEach(ProcessHandle::destroyForcibly);
        process.destroyForcibly();
      }
    }
  }
}
