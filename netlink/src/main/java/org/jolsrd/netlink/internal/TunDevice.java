package org.jolsrd.netlink.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;

/** An interface whose other side is this process. Needs CAP_NET_ADMIN and /dev/net/tun. */
@SuppressWarnings("ByteBufferBackingArray") // C.struct allocates.
public final class TunDevice implements DataPort {
  private static final C.Function OPEN = C.function("open", 2);
  private static final C.Function IOCTL = C.function("ioctl", 3);
  private static final C.Function READ = C.function("read", 3);
  private static final C.Function WRITE = C.function("write", 3);

  private static final String PATH = "/dev/net/tun";
  private static final int O_RDWR_NONBLOCK_CLOEXEC = 2 | 0x800 | 0x80000;
  private static final int TUNSETIFF = 0x4004_54CA;
  private static final int TUNSETPERSIST = 0x4004_54CB;
  private static final int IFF_TUN_NO_PI = 0x1001;
  private static final int SIOCGIFFLAGS = 0x8913;
  private static final int SIOCSIFFLAGS = 0x8914;
  private static final int SIOCSIFADDR = 0x8916;
  private static final int SIOCSIFBRDADDR = 0x891A;
  private static final int SIOCSIFNETMASK = 0x891C;
  private static final int IFF_UP_MULTICAST = 0x1001;

  // A struct ifreq is a name and a union, which is 8 bytes shorter where words have 32 bits.
  private static final int IFREQ_BYTES = 40;
  private static final int VALUE_AT = 16;

  /** In /proc/net/dev, counted from the first number. */
  private static final int TX_DROPPED_COLUMN = 11;

  private final String name;
  private final int fd;
  private final long earlierDrops;
  private final ByteBuffer incoming = ByteBuffer.allocateDirect(MAX_BYTES);
  private final ByteBuffer outgoing = ByteBuffer.allocateDirect(MAX_BYTES);
  private final long incomingAddress = C.address(incoming);
  private final long outgoingAddress = C.address(outgoing);

  /** Takes over a device of that name if there is one. A persistent one outlives this process. */
  public TunDevice(String name, boolean persistent) throws IOException {
    this.name = name;
    fd = OPEN.callWith(PATH, O_RDWR_NONBLOCK_CLOEXEC);
    if (fd < 0) {
      throw new IOException(PATH + ": " + C.describe(C.errno()));
    }
    try {
      C.check(IOCTL.callWith(fd, TUNSETIFF, ifreq().putShort((short) IFF_TUN_NO_PI).array()));
      C.check(IOCTL.call(fd, TUNSETPERSIST, persistent ? 1 : 0));
      earlierDrops = txDropped();
    } catch (IOException e) {
      close();
      throw e;
    }
  }

  private ByteBuffer ifreq() {
    return C.struct(IFREQ_BYTES).put(name.getBytes(UTF_8)).position(VALUE_AT);
  }

  /** Gives it an IPv4 address in place of the one that it has, and brings it up. */
  public void configure(Address address, int prefixLength, Address broadcast) throws IOException {
    try (Socket control = Socket.udp(Family.IPV4)) {
      setAddress(control, SIOCSIFADDR, address);
      setAddress(control, SIOCSIFNETMASK, Address.mask(Family.IPV4, prefixLength));
      setAddress(control, SIOCSIFBRDADDR, broadcast.equals(address) ? Address.ipv4(0) : broadcast);
      ByteBuffer flags = ifreq();
      C.check(IOCTL.callWith(control.fd(), SIOCGIFFLAGS, flags.array()));
      flags.putShort((short) (flags.getShort(VALUE_AT) | IFF_UP_MULTICAST));
      C.check(IOCTL.callWith(control.fd(), SIOCSIFFLAGS, flags.array()));
    }
  }

  private void setAddress(Socket control, int request, Address address) throws IOException {
    ByteBuffer ifreq =
        ifreq().putShort((short) Peer.AF_INET).putShort((short) 0).put(address.toBytes());
    C.check(IOCTL.callWith(control.fd(), request, ifreq.array()));
  }

  /** What the host has sent. A packet is valid only during its call. */
  public void read(Consumer<ByteBuffer> receiver) throws IOException {
    for (int reads = 0; reads < MAX_READS; reads++) {
      int length = READ.call(fd, incomingAddress, MAX_BYTES);
      if (length < 0 && C.wouldBlock()) {
        return;
      }
      receiver.accept(incoming.clear().limit(Math.min(MAX_BYTES, C.check(length))));
    }
  }

  /** Has the host receive a packet. */
  public void write(ByteBuffer packet) throws IOException {
    outgoing.put(0, packet, packet.position(), packet.remaining());
    C.check(WRITE.call(fd, outgoingAddress, packet.remaining()));
  }

  @Override
  public int fd() {
    return fd;
  }

  @Override
  public long drops() throws IOException {
    return txDropped() - earlierDrops;
  }

  /** Unlike /sys, this file shows our own network namespace. */
  private long txDropped() throws IOException {
    for (String line : Files.readAllLines(Path.of("/proc/net/dev"), StandardCharsets.ISO_8859_1)) {
      if (line.strip().startsWith(name + ":")) {
        return Long.parseLong(
            line.substring(line.indexOf(':') + 1).strip().split(" +", -1)[TX_DROPPED_COLUMN]);
      }
    }
    throw new IOException("it has been removed or renamed");
  }

  @Override
  public void close() {
    C.close(fd);
  }
}
