package org.jolsrd.netlink.internal;

import java.io.IOException;
import java.lang.ref.Reference;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.net.MacAddress;

/** Hears and sends whole IP packets on one interface. Needs CAP_NET_RAW. */
@SuppressWarnings("ByteBufferBackingArray") // C.struct allocates.
public final class PacketSocket implements DataPort {
  private static final int AF_PACKET = 17;
  private static final int SOCK_DGRAM = 2;
  private static final int SOL_PACKET = 263;
  private static final int PACKET_ADD_MEMBERSHIP = 1;
  private static final int PACKET_MR_PROMISC = 1;
  private static final int SO_ATTACH_FILTER = 26;
  private static final int PACKET_BROADCAST = 1;
  private static final int PACKET_OTHERHOST = 3;
  private static final int UDP = 17;
  private static final int ENOBUFS = 105;

  // Classic BPF, from linux/filter.h.
  private static final int LOAD_WORD = 0x20;
  private static final int LOAD_HALF = 0x28;
  private static final int LOAD_BYTE = 0x30;
  private static final int LOAD_HALF_AFTER_HEADER = 0x48;
  private static final int LOAD_HEADER_LENGTH = 0xB1;
  private static final int IF_EQUAL = 0x15;
  private static final int IF_AT_LEAST = 0x35;
  private static final int IF_ANY_BIT = 0x45;
  private static final int RETURN = 0x06;
  private static final int PACKET_TYPE = -0x1000 + 4;

  /** Which frames to hear. */
  public enum Frames {
    /** Multicast and broadcast. */
    FOR_GROUPS,
    FOR_OTHER_HOSTS
  }

  private record Instruction(int code, int skipIfTrue, int skipIfFalse, int operand) {}

  private final Socket socket;
  private final Family family;
  private final int interfaceIndex;
  private final ByteBuffer incoming = ByteBuffer.allocateDirect(MAX_BYTES);

  /**
   * Puts the interface into promiscuous mode while it is open.
   *
   * @param ports the UDP destination ports to hear; if there are none, all IP packets are heard
   */
  public PacketSocket(Family family, int interfaceIndex, Frames frames, Set<Integer> ports)
      throws IOException {
    // Without a protocol it hears nothing before the filter is in place.
    socket = Socket.open(AF_PACKET, SOCK_DGRAM, 0);
    this.family = family;
    this.interfaceIndex = interfaceIndex;
    try {
      attach(filter(frames, ports));
      socket.receiveBuffer(RECEIVE_BUFFER_BYTES);
      // All-multicast would not do: a bridge that snoops IGMP passes up only the host's own groups.
      socket.set(
          SOL_PACKET,
          PACKET_ADD_MEMBERSHIP,
          C.struct(16).putInt(interfaceIndex).putShort((short) PACKET_MR_PROMISC).array());
      socket.bind(sockaddr(0));
    } catch (IOException e) {
      close();
      throw e;
    }
  }

  private List<Instruction> filter(Frames frames, Set<Integer> ports) {
    List<Instruction> program = new ArrayList<>();
    program.add(plain(LOAD_WORD, PACKET_TYPE));
    if (frames == Frames.FOR_GROUPS) {
      dropUnless(program, IF_AT_LEAST, PACKET_BROADCAST);
      returnIf(program, IF_AT_LEAST, PACKET_OTHERHOST, 0);
    } else {
      dropUnless(program, IF_EQUAL, PACKET_OTHERHOST);
    }
    if (ports.isEmpty()) {
      program.add(plain(RETURN, MAX_BYTES));
      return program;
    }
    program.add(plain(LOAD_BYTE, family == Family.IPV4 ? 9 : 6));
    dropUnless(program, IF_EQUAL, UDP);
    if (family == Family.IPV4) {
      program.add(plain(LOAD_HALF, 6));
      returnIf(program, IF_ANY_BIT, /* a fragment's offset */ 0x1FFF, 0);
      program.add(plain(LOAD_HEADER_LENGTH, 0));
      program.add(plain(LOAD_HALF_AFTER_HEADER, 2));
    } else {
      program.add(plain(LOAD_HALF, 42));
    }
    ports.forEach(port -> returnIf(program, IF_EQUAL, port, MAX_BYTES));
    program.add(plain(RETURN, 0));
    return program;
  }

  private static Instruction plain(int code, int operand) {
    return new Instruction(code, 0, 0, operand);
  }

  private static void dropUnless(List<Instruction> program, int test, int operand) {
    program.add(new Instruction(test, 1, 0, operand));
    program.add(plain(RETURN, 0));
  }

  private static void returnIf(List<Instruction> program, int test, int operand, int keptBytes) {
    program.add(new Instruction(test, 0, 1, operand));
    program.add(plain(RETURN, keptBytes));
  }

  private void attach(List<Instruction> program) throws IOException {
    ByteBuffer code = C.directStruct(8 * program.size());
    for (Instruction each : program) {
      code.putShort((short) each.code)
          .put((byte) each.skipIfTrue)
          .put((byte) each.skipIfFalse)
          .putInt(each.operand);
    }
    ByteBuffer sockFprog = C.struct(2 * C.WORD_BYTES).putShort((short) program.size());
    C.putWord(sockFprog, C.WORD_BYTES, C.address(code));
    try {
      socket.set(Socket.SOL_SOCKET, SO_ATTACH_FILTER, sockFprog.array());
    } finally {
      Reference.reachabilityFence(code);
    }
  }

  /** A struct sockaddr_ll. */
  private byte[] sockaddr(long mac) {
    ByteBuffer struct =
        C.struct(20)
            .putShort((short) AF_PACKET)
            .putInt(4, interfaceIndex)
            .put(11, (byte) MacAddress.BYTES);
    return struct
        .order(ByteOrder.BIG_ENDIAN)
        .putShort(2, (short) (family == Family.IPV4 ? 0x0800 : 0x86DD))
        .putLong(12, mac << 16)
        .array();
  }

  /** A packet is valid only during its call. */
  public void read(Consumer<ByteBuffer> receiver) throws IOException {
    for (int reads = 0; reads < MAX_READS && socket.read(incoming.clear()) > 0; reads++) {
      receiver.accept(incoming.flip());
    }
  }

  /** To a group's MAC address (RFC 1112, RFC 2464), or else to all. False if there is no room. */
  public boolean send(ByteBuffer packet, Address destination) throws IOException {
    long mac =
        !destination.isMulticast()
            ? 0xFFFF_FFFF_FFFFL
            : family == Family.IPV4
                ? 0x0100_5E00_0000L | ((destination.high() >>> 32) & 0x7F_FFFF)
                : 0x3333_0000_0000L | (destination.low() & 0xFFFF_FFFFL);
    int sent = socket.sendTo(packet, sockaddr(mac));
    // Unlike UDP, this socket is told when the device's queue is full.
    if (sent < 0 && (C.wouldBlock() || C.errno() == ENOBUFS)) {
      return false;
    }
    C.check(sent);
    return true;
  }

  @Override
  public int fd() {
    return socket.fd();
  }

  @Override
  public long drops() {
    return socket.drops();
  }

  @Override
  public void close() {
    socket.close();
  }
}
