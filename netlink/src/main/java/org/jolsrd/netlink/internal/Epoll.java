package org.jolsrd.netlink.internal;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;

/** Waits for descriptors, level-triggered. Only {@link #wake} is for other threads. */
@SuppressWarnings("ByteBufferBackingArray") // C.struct allocates.
public final class Epoll {
  public static final int READABLE = 0x1;
  public static final int WRITABLE = 0x4;

  /** An error or a hang-up, which are reported whether asked for or not. */
  public static final int BROKEN = 0x8 | 0x10;

  private static final int CLOEXEC = 0x80000;
  private static final int NONBLOCK = 0x800;
  private static final int ADD = 1;
  private static final int DELETE = 2;
  private static final int MODIFY = 3;
  private static final int MAX_EVENTS = 32;
  private static final long WAKE_TOKEN = -1;

  /** struct epoll_event is packed on x86 alone. */
  private static final int TOKEN_OFFSET =
      List.of("amd64", "x86_64", "i386", "x86").contains(System.getProperty("os.arch")) ? 4 : 8;

  private static final int EVENT_BYTES = TOKEN_OFFSET + 8;

  private static final C.Function EPOLL_CTL = C.function("epoll_ctl", 4);
  private static final C.Function EPOLL_WAIT = C.function("epoll_wait", 4);
  private static final C.Function EVENTFD_READ = C.function("eventfd_read", 2);
  private static final C.Function WRITE = C.function("write", 3);

  /** Hears of each descriptor that is ready. */
  @FunctionalInterface
  public interface Listener {
    void onReady(long token, int events);
  }

  private final int fd;
  private final int wakeFd;
  private final ByteBuffer ready = C.directStruct(MAX_EVENTS * EVENT_BYTES);
  private final long readyAddress = C.address(ready);

  public Epoll() throws IOException {
    fd = C.check(C.function("epoll_create1", 1).call(CLOEXEC));
    wakeFd = C.check(C.function("eventfd", 2).call(0, CLOEXEC | NONBLOCK));
    add(wakeFd, READABLE, WAKE_TOKEN);
  }

  /** The token, which must not be -1, comes back with each event. */
  public void add(int descriptor, int events, long token) throws IOException {
    C.check(control(ADD, descriptor, events, token));
  }

  public void modify(int descriptor, int events, long token) throws IOException {
    C.check(control(MODIFY, descriptor, events, token));
  }

  /** Does nothing if the descriptor is closed already. */
  public void remove(int descriptor) {
    control(DELETE, descriptor, 0, 0);
  }

  private int control(int operation, int descriptor, int events, long token) {
    byte[] event = C.struct(EVENT_BYTES).putInt(events).putLong(TOKEN_OFFSET, token).array();
    return EPOLL_CTL.callWith(fd, operation, descriptor, event);
  }

  /** Waits, without end for a timeout of -1, and returns the count for {@link #dispatch}. */
  public int await(int timeoutMillis) throws IOException {
    int count = EPOLL_WAIT.call(fd, readyAddress, MAX_EVENTS, timeoutMillis);
    return count < 0 && C.wouldBlock() ? 0 : C.check(count);
  }

  public void dispatch(int count, Listener listener) {
    for (int at = 0; at < count * EVENT_BYTES; at += EVENT_BYTES) {
      long token = ready.getLong(at + TOKEN_OFFSET);
      if (token == WAKE_TOKEN) {
        EVENTFD_READ.callWith(wakeFd, new byte[8]);
      } else {
        listener.onReady(token, ready.getInt(at));
      }
    }
  }

  /** Ends the present wait, or the next. */
  public void wake() {
    WRITE.callWith(wakeFd, C.struct(8).putLong(1).array(), 8);
  }
}
