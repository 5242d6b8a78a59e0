package org.jolsrd.daemon.util;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.jolsrd.netlink.Posix;

/**
 * Takes the log off the threads that write it: a full pipe or a stuck syslog must stop no HELLO.
 */
public final class LogSink extends OutputStream {
  private static final int MAX_LINES = 4096;

  /** Scripts look for olsrd's name. */
  private static final String SYSLOG_NAME = "olsrd";

  private static final Map<String, Integer> SEVERITIES =
      Map.of("ERROR", 3, "WARN", 4, "INFO", 6, "DEBUG", 7);
  private static final PrintStream STDERR = System.err;
  private static final BlockingQueue<Runnable> QUEUE = new LinkedBlockingQueue<>(MAX_LINES);
  private static final AtomicLong DROPPED = new AtomicLong();
  private static volatile boolean open;
  private static volatile boolean syslog;

  private final ByteArrayOutputStream line = new ByteArrayOutputStream();

  private LogSink() {}

  /** Takes the place of standard error. With syslog, lines go to both. */
  public static void open(boolean withSyslog) {
    syslog = withSyslog;
    Thread writer = new Thread(LogSink::drain, "log");
    writer.setDaemon(true);
    writer.start();
    open = true;
    System.setErr(new PrintStream(new LogSink(), false, UTF_8));
  }

  /** Writes what is waiting, and gives standard error back. */
  public static void shut() {
    catchUp();
    System.setErr(STDERR);
  }

  /** Waits, briefly, until what was logged has been written. */
  public static void catchUp() {
    CompletableFuture<Boolean> done = new CompletableFuture<>();
    if (open && QUEUE.offer(() -> done.complete(true))) {
      done.completeOnTimeout(false, 2, TimeUnit.SECONDS).join();
    }
  }

  @Override
  public void write(int next) {
    if (next != '\n') {
      line.write(next);
      return;
    }
    String text = line.toString(UTF_8);
    line.reset();
    if (!QUEUE.offer(() -> emit(text))) {
      DROPPED.incrementAndGet();
    }
  }

  private static void drain() {
    try {
      while (true) {
        QUEUE.take().run();
        if (QUEUE.isEmpty() && DROPPED.get() > 0) {
          emit(
              "WARN the log was not read in time, and " + DROPPED.getAndSet(0) + " lines are lost");
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private static void emit(String text) {
    STDERR.println(text);
    if (syslog) {
      String[] parts = text.split(" ", 2);
      boolean levelled = parts.length == 2 && SEVERITIES.containsKey(parts[0]);
      Posix.syslog(SYSLOG_NAME, SEVERITIES.getOrDefault(parts[0], 3), levelled ? parts[1] : text);
    }
  }
}
