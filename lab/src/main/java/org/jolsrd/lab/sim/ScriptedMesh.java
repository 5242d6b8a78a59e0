package org.jolsrd.lab.sim;

import static org.jolsrd.olsr.Nanos.SECOND;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.net.Prefix;
import org.jolsrd.olsr.wire.Dialect;
import org.jolsrd.olsr.wire.Hello;
import org.jolsrd.olsr.wire.Hna;
import org.jolsrd.olsr.wire.Message;
import org.jolsrd.olsr.wire.Packet;
import org.jolsrd.olsr.wire.SequenceNumbers;
import org.jolsrd.olsr.wire.Tc;
import org.jolsrd.olsr.wire.TimeByte;

/** The messages of a mesh that is only played: one neighbour, with many nodes behind it. */
public final class ScriptedMesh {
  public static final Address LISTENER = Address.parse("10.0.0.1");
  public static final Address NEIGHBOR = Address.parse("10.0.0.2");

  private static final int FIRST_ADDRESS = 0x0A400000;
  private static final int PACKET_BYTES = 1400;
  private static final int VALIDITY = TimeByte.fromNanos(300 * SECOND);
  private static final int PERFECT = 0xFFFF0000;

  private final List<? extends Collection<Integer>> neighbors;
  private final RandomGenerator random;
  private final Address[] addresses;
  private final int[] qualities;
  private final int[] seqnos;
  private final int[] ansns;
  private final BitSet cutOff = new BitSet();
  private int packetSeqno = 1000;
  private int ownSeqno;
  private int renumberings;
  private int next;
  private boolean announcing;

  /** A random mesh of mean degree 5. */
  public ScriptedMesh(int size, long seed) {
    this(randomLinks(size, new SplittableRandom(seed)), seed);
  }

  /** Each node's neighbours, by index. */
  public ScriptedMesh(List<? extends Collection<Integer>> neighbors, long seed) {
    this.neighbors = neighbors;
    random = new SplittableRandom(seed);
    addresses =
        IntStream.range(0, neighbors.size())
            .mapToObj(ScriptedMesh::address)
            .toArray(Address[]::new);
    qualities = random.ints(addresses.length, 100, 256).toArray();
    seqnos = new int[addresses.length];
    ansns = new int[addresses.length];
  }

  private static List<Set<Integer>> randomLinks(int size, RandomGenerator random) {
    List<Set<Integer>> links = Stream.<Set<Integer>>generate(TreeSet::new).limit(size).toList();
    for (int link = 1; link < size * 5 / 2; link++) {
      int a = link < size ? link : random.nextInt(size);
      int b = random.nextInt(Math.min(link, size));
      if (a != b) {
        links.get(a).add(b);
        links.get(b).add(a);
      }
    }
    return links;
  }

  public static Address address(int node) {
    return Address.ipv4(FIRST_ADDRESS + node);
  }

  public int size() {
    return addresses.length;
  }

  /** The neighbour's own HELLO and TC. */
  public List<Message> greeting() {
    Hello hello =
        new Hello(
            TimeByte.fromNanos(4 * SECOND),
            3,
            List.of(
                new Hello.Entry(LISTENER, Hello.LinkType.SYM, Hello.NeighborType.SYM, PERFECT)));
    return List.of(
        new Message(
            Message.LQ_HELLO,
            VALIDITY,
            NEIGHBOR,
            1,
            0,
            ++ownSeqno & 0xFFFF,
            hello.encode(Family.IPV4, Dialect.LQ, PACKET_BYTES).get(0)),
        tc(
            NEIGHBOR,
            ++ownSeqno,
            1,
            List.of(new Tc.Entry(LISTENER, PERFECT), new Tc.Entry(addresses[0], PERFECT))));
  }

  /** The next nodes' TCs, of which a share has changed its link qualities. */
  public List<Message> nextTcs(int count, double changedShare) {
    List<Message> messages = new ArrayList<>();
    while (messages.size() < count) {
      next = (next + 1) % size();
      if (random.nextDouble() < changedShare) {
        qualities[next] = random.nextInt(100, 256);
      }
      messages.add(tc(next));
    }
    return messages;
  }

  /** Twice, since olsrd takes a new edge's cost only from the second TC that lists it. */
  public List<Message> setReachable(int node, boolean reachable) {
    cutOff.set(node, !reachable);
    ansns[node]++;
    return List.of(tc(node), tc(node));
  }

  /** A node vanishes without a word, and one with a new address takes its place. */
  public void replaceSomeNode() {
    int node = random.nextInt(1, size());
    addresses[node] = address(size() + renumberings++);
    neighbors.get(node).forEach(neighbor -> ansns[neighbor]++);
  }

  /** An HNA that offers a network, or withdraws the last offer. */
  public Message toggleNetwork() {
    announcing = !announcing;
    return new Message(
        Message.HNA,
        announcing ? VALIDITY : 0,
        NEIGHBOR,
        255,
        0,
        ++ownSeqno & 0xFFFF,
        new Hna(List.of(Hna.Entry.of(Prefix.parse("192.0.2.0/24"))))
            .encode(Family.IPV4, PACKET_BYTES)
            .get(0));
  }

  public List<ByteBuffer> packets(List<Message> messages) {
    List<ByteBuffer> packets = new ArrayList<>();
    for (int from = 0, to = 0; from < messages.size(); from = to) {
      for (int bytes = 0;
          to < messages.size()
              && (to == from || bytes + messages.get(to).sizeBytes() <= PACKET_BYTES);
          to++) {
        bytes += messages.get(to).sizeBytes();
      }
      packetSeqno = SequenceNumbers.next(packetSeqno);
      packets.add(Packet.encode(packetSeqno, messages.subList(from, to)));
    }
    return packets;
  }

  private Message tc(int node) {
    List<Tc.Entry> entries =
        Stream.concat(
                Stream.of(NEIGHBOR).filter(unused -> node == 0),
                neighbors.get(node).stream().map(other -> addresses[other]))
            .filter(unused -> !cutOff.get(node))
            .map(address -> new Tc.Entry(address, qualities[node] << 24 | 255 << 16))
            .toList();
    return tc(addresses[node], ++seqnos[node], ansns[node], entries);
  }

  private static Message tc(Address originator, int seqno, int ansn, List<Tc.Entry> entries) {
    return new Message(
        Message.LQ_TC,
        VALIDITY,
        originator,
        250,
        5,
        seqno & 0xFFFF,
        new Tc(ansn & 0xFFFF, Tc.OPEN, Tc.OPEN, entries).encode(Family.IPV4, Dialect.LQ));
  }
}
