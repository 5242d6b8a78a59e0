package org.jolsrd.daemon.io.internal;

import static org.jolsrd.olsr.Nanos.MILLISECOND;
import static org.jolsrd.olsr.Nanos.SECOND;

import io.netty.channel.IoHandle;
import io.netty.channel.IoHandler;
import io.netty.channel.IoHandlerContext;
import io.netty.channel.IoRegistration;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntConsumer;
import org.jolsrd.netlink.internal.Epoll;
import org.jspecify.annotations.Nullable;

/**
 * The waiting half of a Netty transport that needs only the C library. Netty's own epoll library
 * does not exist for 32-bit ARM, and Java's selector takes neither netlink nor abstract sockets.
 */
public final class Poller implements IoHandler {
  private static final int SCRATCH_BYTES = 16 * 1024;

  private final Epoll epoll;
  private final Epoll.Listener dispatcher = this::onReady;
  private final AtomicBoolean asleep = new AtomicBoolean();
  private @Nullable Watch[] byDescriptor = new Watch[64];
  private int serial;
  private @Nullable ByteBuffer scratch;

  Poller() {
    try {
      epoll = new Epoll();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A descriptor that is waited for. Only for the loop's thread. */
  public final class Watch {
    private final int fd;

    /** Holds a serial number too, as a descriptor may be closed and reused within one turn. */
    private final long token;

    private final IntConsumer onReady;
    private int events;

    private Watch(int fd, int events, IntConsumer onReady) {
      this.fd = fd;
      this.token = (long) serial++ << 32 | fd;
      this.events = events;
      this.onReady = onReady;
    }

    /** Begins or ceases to wait for one of {@link Epoll}'s events. */
    public void want(int event, boolean wanted) throws IOException {
      int next = wanted ? events | event : events & ~event;
      if (next != events && byDescriptor[fd] == this) {
        epoll.modify(fd, next, token);
        events = next;
      }
    }

    /** Must come before the descriptor is closed. */
    public void cancel() {
      if (byDescriptor[fd] == this) {
        byDescriptor[fd] = null;
        epoll.remove(fd);
      }
    }
  }

  /** Only for the loop's thread. {@code onReady} gets the events, and must not throw. */
  public Watch watch(int fd, int events, IntConsumer onReady) throws IOException {
    Watch watch = new Watch(fd, events, onReady);
    epoll.add(fd, events, watch.token);
    if (fd >= byDescriptor.length) {
      byDescriptor = Arrays.copyOf(byDescriptor, 2 * fd);
    }
    byDescriptor[fd] = watch;
    return watch;
  }

  /** Where the loop's streams put bytes for the C library, which cannot reach the heap. */
  ByteBuffer scratch() {
    if (scratch == null) {
      scratch = ByteBuffer.allocateDirect(SCRATCH_BYTES);
    }
    return scratch.clear();
  }

  private void onReady(long token, int events) {
    Watch watch = byDescriptor[(int) token];
    if (watch != null && watch.token == token) {
      watch.onReady.accept(events);
    }
  }

  @Override
  public int run(IoHandlerContext context) {
    // Set first: a task that is queued after canBlock() has looked then finds us asleep.
    asleep.set(true);
    int count;
    try {
      count = epoll.await(context.canBlock() ? timeoutMillis(context) : 0);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    asleep.set(false);
    epoll.dispatch(count, dispatcher);
    return count;
  }

  /** Rounded up, or the loop would spin through the last millisecond. */
  private static int timeoutMillis(IoHandlerContext context) {
    if (context.deadlineNanos() == -1) {
      return -1;
    }
    long delayNanos = Math.min(context.delayNanos(System.nanoTime()), 3600 * SECOND);
    return (int) ((Math.max(0, delayNanos) + MILLISECOND - 1) / MILLISECOND);
  }

  @Override
  public void wakeup() {
    if (asleep.getAndSet(false)) {
      epoll.wake();
    }
  }

  /** Channels of other transports have no place here; ours use {@link #watch}. */
  @Override
  public boolean isCompatible(Class<? extends IoHandle> type) {
    return false;
  }

  @Override
  public IoRegistration register(IoHandle handle) {
    throw new IllegalArgumentException("not of this transport: " + handle.getClass().getName());
  }
}
