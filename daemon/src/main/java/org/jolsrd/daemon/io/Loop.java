package org.jolsrd.daemon.io;

import static org.jolsrd.olsr.Nanos.NEVER;

import io.netty.channel.SingleThreadIoEventLoop;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jolsrd.daemon.io.internal.NettyThread;
import org.jolsrd.daemon.io.internal.NettyThread.Netty;
import org.jolsrd.daemon.io.internal.Poller;
import org.jolsrd.daemon.io.internal.StallFreeClock;
import org.jolsrd.netlink.internal.Epoll;
import org.jspecify.annotations.Nullable;

/** One thread with epoll and timers. Whatever a task throws goes to the failure handler. */
public final class Loop extends NettyThread {

  /** Work that may fail. */
  @FunctionalInterface
  public interface Task {
    void run() throws IOException;
  }

  private final SingleThreadIoEventLoop netty;
  private final Consumer<Throwable> onFailure;
  private Runnable afterTask = () -> {};

  public Loop(String name, Consumer<Throwable> onFailure) {
    super(name);
    this.netty = Netty.eventLoop(this);
    this.onFailure = onFailure;
  }

  /** Monotonic, and 0 at start. It leaves out the time for which the routing loop was stalled. */
  public static long nowNanos() {
    return StallFreeClock.DAEMON.nowNanos();
  }

  /** Has something run after every task and event. */
  public void afterEachTask(Runnable action) {
    afterTask = action;
  }

  /** Runs a task now; only for this loop's thread. */
  public void run(Task task) {
    try {
      task.run();
      afterTask.run();
    } catch (IOException | RuntimeException | Error e) {
      onFailure.accept(e);
    }
  }

  /** Queues a task, from any thread. */
  public void execute(Task task) {
    netty.execute(() -> run(task));
  }

  /** Runs work on this loop. A failure goes to the caller alone. */
  public <T> CompletableFuture<T> call(Callable<T> work) {
    CompletableFuture<T> result = new CompletableFuture<>();
    execute(
        () -> {
          try {
            result.complete(work.call());
          } catch (Exception e) {
            result.completeExceptionally(e);
          }
        });
    return result;
  }

  public Alarm alarm(Task task) {
    return new Alarm(task);
  }

  /** A timer that can be set again and again; only for this loop's thread. */
  public final class Alarm {
    private final Task task;
    private @Nullable Future<?> pending;
    private long dueNanos = NEVER;

    private Alarm(Task task) {
      this.task = task;
    }

    /** Rings at the given time, unless it is set to ring sooner. */
    public void ringBy(long nanos) {
      if (nanos < dueNanos) {
        cancel();
        dueNanos = nanos;
        pending = netty.schedule(this::ring, nanos - nowNanos(), TimeUnit.NANOSECONDS);
      }
    }

    public void ringWithin(long delayNanos) {
      ringBy(nowNanos() + delayNanos);
    }

    public void cancel() {
      if (pending != null) {
        pending.cancel(false);
      }
      pending = null;
      dueNanos = NEVER;
    }

    private void ring() {
      pending = null;
      dueNanos = NEVER;
      run(task);
    }
  }

  /** Runs a task whenever a descriptor is readable. The result ends that, and must before close. */
  public Runnable watch(int fd, Task onReadable) {
    if (!netty.inEventLoop()) {
      return netty.submit(() -> watch(fd, onReadable)).syncUninterruptibly().getNow();
    }
    try {
      Poller.Watch watch = Netty.poller(this).watch(fd, Epoll.READABLE, events -> run(onReadable));
      return () -> {
        if (netty.inEventLoop()) {
          watch.cancel();
        } else {
          netty.submit(watch::cancel).syncUninterruptibly();
        }
      };
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
