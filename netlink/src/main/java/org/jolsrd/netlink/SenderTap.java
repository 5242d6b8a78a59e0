package org.jolsrd.netlink;

import java.io.Closeable;
import java.lang.ref.Reference;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.Consumer;
import org.jolsrd.netlink.internal.C;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.net.MacAddress;

/** Shows from which MAC address each IPv4 packet to a UDP port came. Needs CAP_NET_RAW. */
public final class SenderTap implements Closeable {
  private static final int AF_PACKET = 17;
  private static final int SOCK_DGRAM_NONBLOCK_CLOEXEC = 2 | 0x800 | 0x80000;
  private static final int ETH_P_IP = 0x0800;
  private static final int SO_ATTACH_FILTER = 26;
  private static final int PACKET_OUTGOING = 4;
  private static final int IP_HEADER_BYTES = 20;
  private static final int MAX_READS_PER_CALL = 256;
  private static final C.Function RECVFROM = C.function("recvfrom", 6);

  /** Who sent a packet. */
  public record Sender(int interfaceIndex, Address address, MacAddress mac) {}

  private final int fd;

  public SenderTap(int port) throws KernelException {
    int protocol =
        ByteBuffer.allocate(2)
            .putShort(0, (short) ETH_P_IP)
            .order(ByteOrder.nativeOrder())
            .getChar(0);
    fd =
        Posix.check(
            "open a packet socket",
            C.function("socket", 3).call(AF_PACKET, SOCK_DGRAM_NONBLOCK_CLOEXEC, protocol));
    // Classic BPF, as code, jump if true, jump if false, operand: UDP, no fragment, to the port.
    int[][] program = {
      {0x30, 0, 0, 9},
      {0x15, 0, 6, 17},
      {0x28, 0, 0, 6},
      {0x45, 4, 0, 0x1FFF},
      {0xB1, 0, 0, 0},
      {0x48, 0, 0, 2},
      {0x15, 0, 1, port},
      {0x06, 0, 0, IP_HEADER_BYTES},
      {0x06, 0, 0, 0}
    };
    int word = C.WORD_BYTES;
    ByteBuffer filter =
        C.directStruct(2 * word + 8 * program.length).putShort((short) program.length);
    C.putWord(filter, word, C.address(filter) + 2L * word);
    filter.position(2 * word);
    for (int[] step : program) {
      filter.putShort((short) step[0]).put((byte) step[1]).put((byte) step[2]).putInt(step[3]);
    }
    try {
      Posix.check(
          "filter a packet socket",
          C.function("setsockopt", 5)
              .call(fd, Nl.SOL_SOCKET, SO_ATTACH_FILTER, C.address(filter), 2L * word));
    } finally {
      Reference.reachabilityFence(filter);
    }
    // What came before the filter was in place.
    read(unused -> {});
  }

  public int fd() {
    return fd;
  }

  public void read(Consumer<Sender> senders) {
    byte[] header = new byte[IP_HEADER_BYTES];
    ByteBuffer from = ByteBuffer.allocate(20);
    for (int reads = 0;
        reads < MAX_READS_PER_CALL
            && RECVFROM.callWith(fd, header, header.length, 0, from.array(), C.intBytes(20))
                == header.length;
        reads++) {
      if (from.get(10) != PACKET_OUTGOING && from.get(11) == MacAddress.BYTES) {
        senders.accept(
            new Sender(
                from.duplicate().order(ByteOrder.nativeOrder()).getInt(4),
                Address.read(Family.IPV4, ByteBuffer.wrap(header, 12, 4)),
                MacAddress.read(from.slice(12, MacAddress.BYTES))));
      }
    }
  }

  @Override
  public void close() {
    C.close(fd);
  }
}
