package org.jolsrd.lab.netns;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static java.util.Objects.requireNonNull;
import static org.jolsrd.olsr.Nanos.SECOND;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedSet;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import jnr.unixsocket.UnixDatagramChannel;
import jnr.unixsocket.UnixSocketAddress;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.wire.Dialect;
import org.jolsrd.olsr.wire.Hello;
import org.jolsrd.olsr.wire.Message;
import org.jolsrd.olsr.wire.Packet;
import org.jolsrd.olsr.wire.SequenceNumbers;
import org.jolsrd.olsr.wire.Tc;
import org.jolsrd.olsr.wire.TimeByte;
import org.jspecify.annotations.Nullable;

/**
 * One neighbour that plays a large mesh of mean degree 5. Packets leave through socat, since a JVM
 * cannot put one socket in another namespace.
 */
public final class MockMesh implements Closeable {
  private static final int FIRST_ADDRESS = 0x0A400000;
  private static final int PACKET_BYTES = 1400;
  private static final int VALIDITY = TimeByte.fromNanos(300 * SECOND);
  private static final int PERFECT = 0xFFFF0000;

  private final List<SortedSet<Integer>> neighbors = new ArrayList<>();
  private final int[] qualities;
  private final int[] seqnos;
  private final int[] ansns;
  private final RandomGenerator random;
  private final List<Message> waiting = new ArrayList<>();
  private final ScheduledExecutorService clock = Executors.newSingleThreadScheduledExecutor();
  private Address self = address(0);
  private Address peer = address(0);
  private @Nullable UnixDatagramChannel socket;
  private int packetSeqno = 1000;
  private int ownSeqno = 1000;
  private int next;

  public MockMesh(int size, long seed) {
    random = new SplittableRandom(seed);
    qualities = random.ints(size, 100, 256).toArray();
    seqnos = new int[size];
    ansns = new int[size];
    Stream.<SortedSet<Integer>>generate(TreeSet::new).limit(size).forEach(neighbors::add);
    for (int link = 1; link < size * 5 / 2; link++) {
      int a = link < size ? link : random.nextInt(size);
      int b = random.nextInt(Math.min(link, size));
      if (a != b) {
        neighbors.get(a).add(b);
        neighbors.get(b).add(a);
      }
    }
  }

  public static Address address(int node) {
    return Address.ipv4(FIRST_ADDRESS + node);
  }

  /** Starts to greet a daemon from a host, and goes on doing so until its testbed closes. */
  @SuppressWarnings(
      "FutureReturnValueIgnored") // It ends with the testbed, or fails the wait for routes.
  public MockMesh join(Host host, String ownAddress, String peerAddress) throws IOException {
    self = Address.parse(ownAddress);
    peer = Address.parse(peerAddress);
    Path path = host.file("mock");
    host.start("socat", "-u", "UNIX-RECV:" + path, "UDP-SENDTO:" + peer + ":698,sourceport=698");
    Wait.until("socat to listen", ofSeconds(60), () -> Files.exists(path));
    socket = UnixDatagramChannel.open().connect(new UnixSocketAddress(path.toFile()));
    clock.scheduleAtFixedRate(this::greet, 0, 500, TimeUnit.MILLISECONDS);
    return host.testbed.own(this);
  }

  /** Sends every node's TC, round after round, until something holds. */
  public void floodUntil(Wait.Condition done) throws IOException {
    Wait.until(
        "the mock mesh to be learnt",
        ofSeconds(300),
        () -> {
          for (int sent = 0; sent < neighbors.size(); sent += 500) {
            sendTcs(Math.min(500, neighbors.size()), 0);
            Wait.pause(ofMillis(50));
          }
          return done.holds();
        });
  }

  /** Sends the next nodes' TCs, of which a share has changed its link qualities. */
  public synchronized void sendTcs(int count, double changedShare) {
    for (int i = 0; i < count; i++) {
      next = (next + 1) % neighbors.size();
      if (random.nextDouble() < changedShare) {
        qualities[next] = random.nextInt(100, 256);
      }
      queueTc(next);
    }
    flush();
  }

  /** Cuts a node off from all its neighbours, or joins it to them again, in one packet. */
  public synchronized void setReachable(int node, boolean reachable) {
    ansns[node]++;
    // olsrd takes a new edge's cost only from the second TC that lists it.
    for (int copy = 0; copy < 2; copy++) {
      queue(tc(address(node), ++seqnos[node], ansns[node], reachable ? entries(node) : List.of()));
    }
    flush();
  }

  private synchronized void greet() {
    Hello hello =
        new Hello(
            TimeByte.fromNanos(SECOND),
            3,
            List.of(new Hello.Entry(peer, Hello.LinkType.SYM, Hello.NeighborType.SYM, PERFECT)));
    queue(
        new Message(
            Message.LQ_HELLO,
            TimeByte.fromNanos(20 * SECOND),
            self,
            1,
            0,
            ++ownSeqno & 0xFFFF,
            hello.encode(Family.IPV4, Dialect.LQ, PACKET_BYTES).get(0)));
    queue(
        tc(
            self,
            ++ownSeqno,
            1,
            List.of(new Tc.Entry(peer, PERFECT), new Tc.Entry(address(0), PERFECT))));
    flush();
  }

  private void queueTc(int node) {
    queue(tc(address(node), ++seqnos[node], ansns[node], entries(node)));
  }

  private List<Tc.Entry> entries(int node) {
    return Stream.concat(
            Stream.of(self).filter(unused -> node == 0),
            neighbors.get(node).stream().map(MockMesh::address))
        .map(address -> new Tc.Entry(address, qualities[node] << 24 | 255 << 16))
        .toList();
  }

  private static Message tc(Address originator, int seqno, int ansn, List<Tc.Entry> entries) {
    return new Message(
        Message.LQ_TC,
        VALIDITY,
        originator,
        250,
        5,
        (1000 + seqno) & 0xFFFF,
        new Tc(ansn & 0xFFFF, Tc.OPEN, Tc.OPEN, entries).encode(Family.IPV4, Dialect.LQ));
  }

  private void queue(Message message) {
    if (waiting.stream().mapToInt(Message::sizeBytes).sum() + message.sizeBytes() > PACKET_BYTES) {
      flush();
    }
    waiting.add(message);
  }

  private void flush() {
    try {
      if (!waiting.isEmpty()
          && requireNonNull(socket).write(Packet.encode(packetSeqno, waiting)) > 0) {
        packetSeqno = SequenceNumbers.next(packetSeqno);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    waiting.clear();
  }

  @Override
  public synchronized void close() throws IOException {
    clock.shutdownNow();
    requireNonNull(socket).close();
  }
}
