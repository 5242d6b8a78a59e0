package org.jolsrd.netlink.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.lang.ref.Reference;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jspecify.annotations.Nullable;

/**
 * A socket that never blocks, for one thread at a time. A failure's message is the C library's. The
 * constants are those that x86, ARM and RISC-V share.
 */
@SuppressWarnings("ByteBufferBackingArray") // C.struct allocates.
public final class Socket implements Closeable {
  public static final int SOL_SOCKET = 1;
  public static final int IPPROTO_IP = 0;
  public static final int IPPROTO_TCP = 6;
  public static final int IPPROTO_IPV6 = 41;

  private static final int AF_UNIX = 1;
  private static final int SOCK_STREAM = 1;
  private static final int SOCK_DGRAM = 2;
  private static final int NONBLOCK_CLOEXEC = 0x800 | 0x80000;
  private static final int MSG_NOSIGNAL = 0x4000;
  private static final int SHUT_WR = 1;
  private static final int ECONNABORTED = 103;
  private static final int EINPROGRESS = 115;
  private static final int IFNAMSIZ = 16;
  private static final int BACKLOG = 128;
  private static final int SOCKADDR_BYTES = 32;
  private static final int SK_MEMINFO_DROPS = 8;

  private static final C.Function SOCKET = C.function("socket", 3);
  private static final C.Function SETSOCKOPT = C.function("setsockopt", 5);
  private static final C.Function GETSOCKOPT = C.function("getsockopt", 5);
  private static final C.Function BIND = C.function("bind", 3);
  private static final C.Function LISTEN = C.function("listen", 2);
  private static final C.Function ACCEPT4 = C.function("accept4", 4);
  private static final C.Function CONNECT = C.function("connect", 3);
  private static final C.Function GETSOCKNAME = C.function("getsockname", 3);
  private static final C.Function GETPEERNAME = C.function("getpeername", 3);
  private static final C.Function RECV = C.function("recv", 4);
  private static final C.Function SENDTO = C.function("sendto", 6);
  private static final C.Function SHUTDOWN = C.function("shutdown", 2);

  private final int domain;

  /** -1 once closed, so that a late call cannot reach whatever takes the number next. */
  private volatile int fd;

  /** A sockaddr and then a datagram, where the C library can reach them. */
  private @Nullable ByteBuffer outgoing;

  private Socket(int domain, int fd) {
    this.domain = domain;
    this.fd = fd;
  }

  public static Socket open(int domain, int type, int protocol) throws IOException {
    return new Socket(domain, C.check(SOCKET.call(domain, type | NONBLOCK_CLOEXEC, protocol)));
  }

  public static Socket udp(Family family) throws IOException {
    return inet(family, SOCK_DGRAM);
  }

  /** It sends at once, without Nagle's delay, and so do those that it accepts. */
  public static Socket tcp(Family family) throws IOException {
    return inet(family, SOCK_STREAM).set(IPPROTO_TCP, /* TCP_NODELAY */ 1, 1);
  }

  public static Socket unix() throws IOException {
    return open(AF_UNIX, SOCK_STREAM, 0);
  }

  private static Socket inet(Family family, int type) throws IOException {
    return family == Family.IPV4
        ? open(Peer.AF_INET, type, 0)
        : open(Peer.AF_INET6, type, 0).ipv6Only(true);
  }

  public int fd() {
    return fd;
  }

  public boolean isOpen() {
    return fd >= 0;
  }

  public Socket set(int level, int option, int value) throws IOException {
    return set(level, option, C.intBytes(value));
  }

  public Socket set(int level, int option, byte[] value) throws IOException {
    C.check(SETSOCKOPT.callWith(fd, level, option, value, value.length));
    return this;
  }

  private Socket setIp(int ipv4Option, int ipv6Option, int value) throws IOException {
    return isIpv4() ? set(IPPROTO_IP, ipv4Option, value) : set(IPPROTO_IPV6, ipv6Option, value);
  }

  private boolean isIpv4() {
    return domain == Peer.AF_INET;
  }

  public Socket ipv6Only(boolean only) throws IOException {
    return set(IPPROTO_IPV6, /* IPV6_V6ONLY */ 26, only ? 1 : 0);
  }

  public Socket reuseAddress(boolean reuse) throws IOException {
    return set(SOL_SOCKET, /* SO_REUSEADDR */ 2, reuse ? 1 : 0);
  }

  public Socket broadcast() throws IOException {
    return set(SOL_SOCKET, /* SO_BROADCAST */ 6, 1);
  }

  /** The kernel doubles it. In a user namespace only the system's limit can be had. */
  public Socket receiveBuffer(int bytes) throws IOException {
    try {
      return set(SOL_SOCKET, /* SO_RCVBUFFORCE */ 33, bytes);
    } catch (IOException e) {
      return set(SOL_SOCKET, /* SO_RCVBUF */ 8, bytes);
    }
  }

  public Socket bindToDevice(String name) throws IOException {
    return set(SOL_SOCKET, /* SO_BINDTODEVICE */ 25, Arrays.copyOf(name.getBytes(UTF_8), IFNAMSIZ));
  }

  public Socket trafficClass(int tos) throws IOException {
    return setIp(/* IP_TOS */ 1, /* IPV6_TCLASS */ 67, tos);
  }

  /** Of what is sent, by unicast and, on a datagram socket, by multicast. */
  public Socket hopLimit(int hops) throws IOException {
    if (get(SOL_SOCKET, /* SO_TYPE */ 3, 4).getInt(0) != SOCK_STREAM) {
      setIp(/* IP_MULTICAST_TTL */ 33, /* IPV6_MULTICAST_HOPS */ 18, hops);
    }
    return setIp(/* IP_TTL */ 2, /* IPV6_UNICAST_HOPS */ 16, hops);
  }

  /** Has the kernel drop TCP segments that come with less (RFC 5082). */
  public Socket minHopLimit(int hops) throws IOException {
    return setIp(/* IP_MINTTL */ 21, /* IPV6_MINHOPCOUNT */ 73, hops);
  }

  /** Fills {@link Datagram#hopLimit}. */
  public Socket reportHopLimit() throws IOException {
    return setIp(/* IP_RECVTTL */ 12, /* IPV6_RECVHOPLIMIT */ 51, 1);
  }

  public Socket multicastInterface(int index) throws IOException {
    return isIpv4()
        ? set(IPPROTO_IP, /* IP_MULTICAST_IF */ 32, C.struct(12).putInt(8, index).array())
        : set(IPPROTO_IPV6, /* IPV6_MULTICAST_IF */ 17, index);
  }

  public Socket multicastLoop(boolean loop) throws IOException {
    return setIp(/* IP_MULTICAST_LOOP */ 34, /* IPV6_MULTICAST_LOOP */ 19, loop ? 1 : 0);
  }

  public Socket join(Address group, int interfaceIndex) throws IOException {
    ByteBuffer request = C.struct(isIpv4() ? 12 : 20).put(group.toBytes());
    request.putInt(request.capacity() - 4, interfaceIndex);
    return isIpv4()
        ? set(IPPROTO_IP, /* IP_ADD_MEMBERSHIP */ 35, request.array())
        : set(IPPROTO_IPV6, /* IPV6_JOIN_GROUP */ 20, request.array());
  }

  private ByteBuffer get(int level, int option, int bytes) throws IOException {
    ByteBuffer value = C.struct(bytes);
    C.check(GETSOCKOPT.callWith(fd, level, option, value.array(), C.intBytes(bytes)));
    return value;
  }

  public Socket bind(Peer local) throws IOException {
    return bind(local.toSockaddr());
  }

  public Socket bind(byte[] sockaddr) throws IOException {
    C.check(BIND.callWith(fd, sockaddr, sockaddr.length));
    return this;
  }

  /** The sockaddr of a Unix socket's path, or of an abstract name if it begins with a NUL. */
  public static byte[] unixAddress(String path) {
    byte[] name = path.getBytes(UTF_8);
    return C.struct(2 + name.length).putShort((short) AF_UNIX).put(name).array();
  }

  public Socket listen() throws IOException {
    C.check(LISTEN.call(fd, BACKLOG));
    return this;
  }

  /** Null if nobody is waiting. */
  public @Nullable Socket accept() throws IOException {
    int client = ACCEPT4.call(fd, 0, 0, NONBLOCK_CLOEXEC);
    return client < 0 && (C.wouldBlock() || C.errno() == ECONNABORTED)
        ? null
        : new Socket(domain, C.check(client));
  }

  /** Begins to connect. Once the socket is writable, {@link #finishConnect} has the outcome. */
  public void connect(Peer remote) throws IOException {
    int result = CONNECT.callWith(fd, remote.toSockaddr(), Peer.BYTES);
    if (result < 0 && C.errno() != EINPROGRESS) {
      C.check(result);
    }
  }

  public void finishConnect() throws IOException {
    int errno = get(SOL_SOCKET, /* SO_ERROR */ 4, 4).getInt(0);
    if (errno != 0) {
      throw new IOException(C.describe(errno));
    }
  }

  /** Whether it has {@link Peer}s, as a Unix socket has not. */
  public boolean isInet() {
    return isIpv4() || domain == Peer.AF_INET6;
  }

  public Peer localPeer() throws IOException {
    return name(GETSOCKNAME);
  }

  public Peer remotePeer() throws IOException {
    return name(GETPEERNAME);
  }

  private Peer name(C.Function function) throws IOException {
    ByteBuffer sockaddr = C.struct(Peer.BYTES);
    C.check(function.callWith(fd, sockaddr.array(), C.intBytes(Peer.BYTES)));
    return Peer.read(sockaddr, 0);
  }

  /** The user at the other end of a Unix socket. */
  public int peerUid() throws IOException {
    return get(SOL_SOCKET, /* SO_PEERCRED */ 17, 12).getInt(4);
  }

  /** Reads from a stream into a direct buffer. Returns the count, 0 if none yet, -1 at the end. */
  public int read(ByteBuffer direct) throws IOException {
    int count = RECV.call(fd, C.address(direct) + direct.position(), direct.remaining(), 0);
    if (count < 0 && C.wouldBlock()) {
      return 0;
    }
    direct.position(direct.position() + C.check(count));
    return count == 0 ? -1 : count;
  }

  /** Writes to a stream as much of a direct buffer as fits, and returns the count. */
  public int write(ByteBuffer direct) throws IOException {
    long from = C.address(direct) + direct.position();
    try {
      int count = SENDTO.call(fd, from, direct.remaining(), MSG_NOSIGNAL, 0, 0);
      if (count < 0 && C.wouldBlock()) {
        return 0;
      }
      direct.position(direct.position() + C.check(count));
      return count;
    } finally {
      Reference.reachabilityFence(direct);
    }
  }

  /** Sends a datagram without consuming it, or tells that the socket has no room for it yet. */
  public boolean send(ByteBuffer payload, Peer to) throws IOException {
    int count = sendTo(payload, to.toSockaddr());
    if (count < 0 && C.wouldBlock()) {
      return false;
    }
    C.check(count);
    return true;
  }

  /** Returns what sendto(2) does. */
  int sendTo(ByteBuffer payload, byte[] sockaddr) {
    int length = payload.remaining();
    if (outgoing == null || outgoing.capacity() < SOCKADDR_BYTES + length) {
      outgoing = ByteBuffer.allocateDirect(SOCKADDR_BYTES + 2 * Integer.highestOneBit(length));
    }
    outgoing.put(0, sockaddr).put(SOCKADDR_BYTES, payload, payload.position(), length);
    long address = C.address(outgoing);
    return SENDTO.call(fd, address + SOCKADDR_BYTES, length, 0, address, sockaddr.length);
  }

  /** How many packets the kernel has dropped for want of a reader. Always 0 before Linux 4.12. */
  public long drops() {
    try {
      ByteBuffer info = get(SOL_SOCKET, /* SO_MEMINFO */ 55, 4 * (SK_MEMINFO_DROPS + 1));
      return Integer.toUnsignedLong(info.getInt(4 * SK_MEMINFO_DROPS));
    } catch (IOException e) {
      return 0;
    }
  }

  public void shutdownOutput() throws IOException {
    C.check(SHUTDOWN.call(fd, SHUT_WR));
  }

  @Override
  public void close() {
    int open = fd;
    fd = -1;
    if (open >= 0) {
      C.close(open);
    }
  }
}
