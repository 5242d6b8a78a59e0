package org.jolsrd.netlink;

import com.google.common.primitives.Ints;
import java.io.Closeable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jolsrd.netlink.internal.C;
import org.jspecify.annotations.Nullable;

/**
 * A netlink socket, by default for routing. The kernel answers within the send call, so no read
 * ever waits. Tests override {@link #write} and {@link #read}, to answer with captured bytes.
 */
class NetlinkSocket implements Closeable {
  private static final int AF_NETLINK = 16;
  private static final int SOCK_RAW_NONBLOCK_CLOEXEC = 3 | 0x800 | 0x80000;
  private static final int SOL_NETLINK = 270;
  private static final int NETLINK_CAP_ACK = 10;
  private static final int NETLINK_EXT_ACK = 11;
  private static final int HEADER_BYTES = 16;
  private static final int MAX_DUMP_TRIES = 5;

  private static final C.Function SEND = C.function("send", 4);
  private static final C.Function RECV = C.function("recv", 4);

  final int fd;
  final int portId;
  private final ByteBuffer buffer =
      ByteBuffer.allocateDirect(32 * 1024).order(ByteOrder.nativeOrder());
  private int seq;

  NetlinkSocket(int groups) throws KernelException {
    this(/* protocol= */ 0, groups);
  }

  NetlinkSocket(int protocol, int groups) throws KernelException {
    fd =
        Posix.check(
            "open a netlink socket",
            C.function("socket", 3).call(AF_NETLINK, SOCK_RAW_NONBLOCK_CLOEXEC, protocol));
    ByteBuffer address =
        ByteBuffer.allocate(12)
            .order(ByteOrder.nativeOrder())
            .putShort(0, (short) AF_NETLINK)
            .putInt(8, groups);
    Posix.check("bind a netlink socket", C.function("bind", 3).callWith(fd, address.array(), 12));
    Posix.check(
        "name a netlink socket",
        C.function("getsockname", 3).callWith(fd, address.array(), C.intBytes(12)));
    portId = address.getInt(4);
    C.Function setsockopt = C.function("setsockopt", 5);
    // Errors then come with the kernel's own explanation. Old kernels refuse, and give none.
    if (setsockopt.callWith(fd, SOL_NETLINK, NETLINK_CAP_ACK, C.intBytes(1), 4) == 0) {
      setsockopt.callWith(fd, SOL_NETLINK, NETLINK_EXT_ACK, C.intBytes(1), 4);
    }
  }

  /** Makes a change; the listed errors mean that there was nothing to do. */
  boolean change(Supplier<String> action, Request request, int... harmless) throws KernelException {
    try {
      exchange(action, request, reply -> {});
      return true;
    } catch (KernelException e) {
      if (Ints.contains(harmless, e.errno)) {
        return false;
      }
      throw e;
    }
  }

  /**
   * Lists a table, again if it changed meanwhile: rows may then be missing. The parser returns null
   * to leave a row out.
   */
  <T> List<T> dump(String action, Request request, Function<Reply, @Nullable T> parser)
      throws KernelException {
    List<T> rows = new ArrayList<>();
    Consumer<Reply> collect =
        reply -> {
          T row = parser.apply(reply);
          if (row != null) {
            rows.add(row);
          }
        };
    for (int tries = 0; tries < MAX_DUMP_TRIES; tries++) {
      rows.clear();
      if (exchange(() -> action, request, collect)) {
        return rows;
      }
    }
    throw new KernelException(
        action, KernelException.EINTR, "they changed during each of " + MAX_DUMP_TRIES + " tries");
  }

  /** Tells whether the answer was consistent. */
  private boolean exchange(Supplier<String> action, Request request, Consumer<Reply> rows)
      throws KernelException {
    if (write(buffer.clear().put(request.finish(++seq)).flip()) < 0) {
      int errno = C.errno();
      throw new KernelException(action.get(), errno, "");
    }
    boolean consistent = true;
    while (true) {
      List<Reply> replies = receive();
      if (replies.isEmpty()) {
        throw new KernelException(action.get(), KernelException.EAGAIN, "no answer");
      }
      for (Reply reply : replies) {
        if (reply.seq() != seq) {
          continue;
        }
        consistent &= (reply.flags() & Nl.NLM_F_DUMP_INTR) == 0;
        if (reply.type() != Nl.NLMSG_ERROR && reply.type() != Nl.NLMSG_DONE) {
          rows.accept(reply);
        } else if (reply.u32(0) < 0) {
          throw new KernelException(
              action.get(),
              -reply.u32(0),
              reply.attributes(4 + HEADER_BYTES).text(Nl.NLMSGERR_ATTR_MSG));
        } else {
          return consistent;
        }
      }
    }
  }

  /** The messages of the next datagram; none if nothing is waiting. */
  List<Reply> receive() throws KernelException {
    int length = read(buffer.clear());
    if (length < 0) {
      int errno = C.errno();
      if (errno == KernelException.EAGAIN || errno == KernelException.EINTR) {
        return List.of();
      }
      throw new KernelException("read from netlink", errno, "");
    }
    List<Reply> replies = new ArrayList<>();
    for (int at = 0; at + HEADER_BYTES <= length; ) {
      int size = buffer.getInt(at);
      if (size < HEADER_BYTES || at + size > length) {
        break;
      }
      replies.add(
          new Reply(
              buffer.getChar(at + 4),
              buffer.getChar(at + 6),
              buffer.getInt(at + 8),
              buffer.getInt(at + 12),
              buffer.slice(at + HEADER_BYTES, size - HEADER_BYTES).order(ByteOrder.nativeOrder())));
      at += Nl.align(size);
    }
    return replies;
  }

  /** Returns what send(2) does. */
  int write(ByteBuffer direct) {
    return SEND.call(fd, C.address(direct), direct.limit(), 0);
  }

  /** Returns what recv(2) does. */
  int read(ByteBuffer direct) {
    return RECV.call(fd, C.address(direct), direct.capacity(), 0);
  }

  @Override
  public void close() {
    C.close(fd);
  }
}
