package org.jolsrd.netlink.internal;

import static org.jolsrd.netlink.internal.C.WORD_BYTES;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.function.Consumer;

/** Takes several datagrams from a socket with one call of recvmmsg. */
public final class DatagramReader {
  private static final C.Function RECVMMSG = C.function("recvmmsg", 5);
  private static final int BATCH_BYTES = 16 * 1024;
  private static final int MAX_SLOTS = 8;

  // struct mmsghdr
  private static final int NAME = 0;
  private static final int NAME_LENGTH = WORD_BYTES;
  private static final int IOV = 2 * WORD_BYTES;
  private static final int IOV_LENGTH = 3 * WORD_BYTES;
  private static final int CONTROL = 4 * WORD_BYTES;
  private static final int CONTROL_LENGTH = 5 * WORD_BYTES;
  private static final int LENGTH = 7 * WORD_BYTES;
  private static final int HEADER_BYTES = 8 * WORD_BYTES;

  // What a header points to: an iovec, a sockaddr, and one cmsghdr with an int.
  private static final int SOCKADDR = 16;
  private static final int CMSG = 48;
  private static final int CMSG_BYTES = 24;
  private static final int DETAIL_BYTES = CMSG + CMSG_BYTES;

  private static final int IP_TTL = 2;
  private static final int IPV6_HOPLIMIT = 52;

  private final int maxBytes;
  private final int slots;
  private final ByteBuffer structs;
  private final long structsAddress;
  private final ByteBuffer payloads;

  /** A longer datagram is cut at {@code maxBytes}. */
  public DatagramReader(int maxBytes) {
    this.maxBytes = maxBytes;
    slots = Math.max(1, Math.min(MAX_SLOTS, BATCH_BYTES / maxBytes));
    structs = C.directStruct(slots * (HEADER_BYTES + DETAIL_BYTES));
    structsAddress = C.address(structs);
    payloads = ByteBuffer.allocateDirect(slots * maxBytes);
    for (int slot = 0; slot < slots; slot++) {
      int header = slot * HEADER_BYTES;
      int details = details(slot);
      C.putWord(structs, header + NAME, structsAddress + details + SOCKADDR);
      C.putWord(structs, header + IOV, structsAddress + details);
      C.putWord(structs, header + IOV_LENGTH, 1);
      C.putWord(structs, header + CONTROL, structsAddress + details + CMSG);
      C.putWord(structs, details, C.address(payloads) + (long) slot * maxBytes);
      C.putWord(structs, details + WORD_BYTES, maxBytes);
      offer(header);
    }
  }

  private int details(int slot) {
    return slots * HEADER_BYTES + slot * DETAIL_BYTES;
  }

  /** The kernel replaces these two sizes with what it used. */
  private void offer(int header) {
    structs.putInt(header + NAME_LENGTH, Peer.BYTES);
    C.putWord(structs, header + CONTROL_LENGTH, CMSG_BYTES);
  }

  /** Passes on one batch. Returns its size if it was full, so that more may wait, or else 0. */
  public int read(Socket socket, Consumer<Datagram> receiver) throws IOException {
    int count = RECVMMSG.call(socket.fd(), structsAddress, slots, 0, 0);
    if (count < 0 && C.wouldBlock()) {
      return 0;
    }
    C.check(count);
    for (int slot = 0; slot < count && socket.isOpen(); slot++) {
      int header = slot * HEADER_BYTES;
      Datagram datagram =
          new Datagram(
              Peer.read(structs, details(slot) + SOCKADDR),
              C.getWord(structs, header + CONTROL_LENGTH) == 0 ? -1 : hopLimit(slot),
              payloads.slice(slot * maxBytes, structs.getInt(header + LENGTH)));
      offer(header);
      receiver.accept(datagram);
    }
    return count == slots ? count : 0;
  }

  private int hopLimit(int slot) {
    int at = details(slot) + CMSG + WORD_BYTES;
    int level = structs.getInt(at);
    int type = structs.getInt(at + 4);
    return (level == Socket.IPPROTO_IP && type == IP_TTL)
            || (level == Socket.IPPROTO_IPV6 && type == IPV6_HOPLIMIT)
        ? structs.getInt(at + 8)
        : -1;
  }
}
