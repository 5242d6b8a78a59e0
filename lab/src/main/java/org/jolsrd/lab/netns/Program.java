package org.jolsrd.lab.netns;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofSeconds;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** A process that a testbed started. */
public final class Program implements Closeable {
  private static final Duration PATIENCE = ofSeconds(90);

  private final String description;
  private final Process process;
  private final Path output;
  private final Consumer<Program> onClosed;

  Program(String description, Process process, Path output, Consumer<Program> onClosed) {
    this.description = description;
    this.process = process;
    this.output = output;
    this.onClosed = onClosed;
  }

  public long pid() {
    return process.pid();
  }

  public boolean isAlive() {
    return process.isAlive();
  }

  /** Standard output and error so far. */
  public String output() {
    try {
      return new String(Files.readAllBytes(output), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public void awaitOutput(String text) throws IOException {
    Wait.until(
        this + " to print '" + text + "'", PATIENCE, () -> !isAlive() || output().contains(text));
    if (!output().contains(text)) {
      throw new IOException(output().strip());
    }
  }

  /** Returns the exit status. */
  public int awaitExit() throws IOException {
    try {
      if (!process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS)) {
        throw new IOException(this + " does not end");
      }
      return process.exitValue();
    } catch (InterruptedException e) {
      throw new IOException(e);
    }
  }

  /** Sends SIGTERM, and returns the exit status. */
  public int terminate() throws IOException {
    process.destroy();
    return awaitExit();
  }

  public void kill() {
    process.destroyForcibly().onExit().join();
  }

  /** Sends a signal such as HUP. */
  public void signal(String name) throws IOException {
    new ProcessBuilder("sh", "-c", "kill -" + name + " " + pid()).start().onExit().join();
  }

  @Override
  public void close() throws IOException {
    kill();
    onClosed.accept(this);
    Files.deleteIfExists(output);
  }

  @Override
  public String toString() {
    return description;
  }
}
