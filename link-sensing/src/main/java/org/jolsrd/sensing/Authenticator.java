package org.jolsrd.sensing;

import static org.jolsrd.olsr.Nanos.MILLISECOND;
import static org.jolsrd.olsr.Nanos.SECOND;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.wire.MalformedException;
import org.jolsrd.olsr.wire.Packet;
import org.jspecify.annotations.Nullable;

/**
 * Signs and checks one interface's packets as RFC 8967 does for Babel. A counter rules out replays;
 * a sender whose counter is not known must first answer a challenge, so no clock or disk is needed.
 */
public final class Authenticator {
  private static final long CHALLENGE_PAUSE_NANOS = 300 * MILLISECOND;
  private static final long NONCE_NANOS = 30 * SECOND;

  /**
   * How long an answer shows that its sender lives. RFC 8967 counts its five minutes from the last
   * packet taken, which lets packets that we missed keep a dead sender alive, one at a time.
   */
  private static final long TRUST_NANOS = 300 * SECOND;

  /** From this age on, an answer is asked for again in packets that leave anyway. */
  private static final long RENEW_NANOS = 200 * SECOND;

  /**
   * A sender that has ignored so many challenges does not hear us, and gets no packets of its own.
   */
  private static final int URGENT_CHALLENGES = 4;

  private static final int CHALLENGES_OF_THE_DEAF = 10;

  /** What a packet turned out to be. */
  public enum Verdict {
    AUTHENTIC,
    UNSIGNED,
    WRONG_KEY,
    REPLAYED,
    /** Rightly signed, by a sender that has yet to show that it is live. */
    CHALLENGED
  }

  private static final class Peer {
    @Nullable Long index;
    int counter;
    long knownSinceNanos;
    long trustedUntilNanos;
    int unanswered;
    @Nullable Long nonce;
    long nonceNanos;
    long nextChallengeNanos;
    long nextReplyNanos;
  }

  private final Address own;
  private final RandomGenerator random;
  private final Map<Address, Peer> peers = new HashMap<>();

  /** By kind and peer, so that a flood of replays cannot make it grow. */
  private final Map<List<Object>, Seal.Nonce> outbox = new LinkedHashMap<>();

  private Keys keys;
  private long index;
  private int counter;
  private boolean urgent;

  /** The generator must be one that cannot be predicted. */
  public Authenticator(Address own, Keys keys, RandomGenerator random) {
    this.own = own;
    this.keys = keys;
    this.random = random;
  }

  /** The most that a seal adds to a packet. */
  public static int overheadBytes(Family family) {
    return Seal.sizeBytes(family, Seal.MAX_NONCES, Keys.MAX_KEYS);
  }

  public Address address() {
    return own;
  }

  public void setKeys(Keys newKeys) {
    keys = newKeys;
  }

  /** Whether a challenge or a reply is waiting that is worth a packet of its own. */
  public boolean wantsToSend() {
    return urgent && !outbox.isEmpty();
  }

  /** Whether a sender has the key, but seems not to hear this node. */
  public boolean isDeaf(Address source) {
    Peer peer = peers.get(source);
    return peer != null && peer.index == null && peer.unanswered >= CHALLENGES_OF_THE_DEAF;
  }

  /**
   * The sealed packet, after as many bare seals as the waiting nonces need: a restart among many
   * neighbours leaves two for each. They repeat the packet's number, so none counts as lost.
   */
  public List<ByteBuffer> sealAll(ByteBuffer packet) {
    List<ByteBuffer> packets = new ArrayList<>();
    while (outbox.size() > (hasRoom(packet) ? Seal.MAX_NONCES : 0)) {
      packets.add(seal(packet.slice(packet.position(), Packet.HEADER_BYTES)));
    }
    packets.add(seal(packet));
    return packets;
  }

  /** A long message that is only relayed may leave none for nonces. */
  private boolean hasRoom(ByteBuffer packet) {
    return packet.remaining() + overheadBytes(own.family()) <= Packet.MAX_BYTES;
  }

  /** A copy of the packet, with a seal as its last message. */
  public ByteBuffer seal(ByteBuffer packet) {
    if (counter++ == 0) {
      index = random.nextLong();
    }
    List<Seal.Nonce> nonces =
        ImmutableList.copyOf(
            Iterables.limit(
                Iterables.consumingIterable(outbox.values()),
                hasRoom(packet) ? Seal.MAX_NONCES : 0));
    urgent &= !outbox.isEmpty();
    ByteBuffer out =
        ByteBuffer.allocate(
                packet.remaining() + Seal.sizeBytes(own.family(), nonces.size(), keys.count()))
            .put(packet.duplicate());
    Seal.writeHead(
        out.putShort(0, (short) out.capacity()),
        own.family(),
        index,
        counter,
        nonces,
        keys.count());
    keys.sign(own, out.duplicate().flip()).forEach(out::put);
    return out.flip();
  }

  public Verdict check(long nowNanos, Address source, ByteBuffer packet) {
    Seal seal = lastSeal(packet);
    if (seal == null) {
      return Verdict.UNSIGNED;
    }
    List<byte[]> expected =
        keys.sign(
            source,
            packet.slice(
                packet.position(), packet.remaining() - seal.codes().size() * Seal.CODE_BYTES));
    if (seal.codes().stream().noneMatch(code -> matches(code, expected))) {
      return Verdict.WRONG_KEY;
    }
    Peer peer = peer(nowNanos, source);
    if (peer == null) {
      return Verdict.CHALLENGED;
    }
    if (nowNanos >= peer.trustedUntilNanos) {
      peer.index = null;
    }
    boolean known = peer.index != null && peer.index == seal.index();
    if (known && Integer.compareUnsigned(seal.counter(), peer.counter) <= 0) {
      return Verdict.REPLAYED;
    }
    boolean answered = takeNonces(nowNanos, source, peer, seal);
    if (!known && !answered) {
      challenge(nowNanos, source, peer, peer.unanswered < URGENT_CHALLENGES);
      return Verdict.CHALLENGED;
    }
    peer.knownSinceNanos = known ? peer.knownSinceNanos : nowNanos;
    peer.index = seal.index();
    peer.counter = seal.counter();
    if (answered) {
      peer.trustedUntilNanos = peer.nonceNanos + TRUST_NANOS;
      peer.unanswered = 0;
      outbox.remove(List.of(false, source));
    } else if (nowNanos >= peer.trustedUntilNanos - (TRUST_NANOS - RENEW_NANOS)) {
      challenge(nowNanos, source, peer, nowNanos >= peer.trustedUntilNanos - NONCE_NANOS);
    }
    return Verdict.AUTHENTIC;
  }

  private @Nullable Seal lastSeal(ByteBuffer packet) {
    try {
      Packet decoded = Packet.decode(own.family(), packet);
      return decoded.intact()
          ? Seal.read(decoded.messages().get(decoded.messages().size() - 1))
          : null;
    } catch (MalformedException e) {
      return null;
    }
  }

  private static boolean matches(ByteBuffer code, List<byte[]> expected) {
    byte[] bytes = new byte[Seal.CODE_BYTES];
    code.get(0, bytes);
    return expected.stream().anyMatch(each -> MessageDigest.isEqual(each, bytes));
  }

  private @Nullable Peer peer(long nowNanos, Address source) {
    if (!peers.containsKey(source)) {
      peers.values().removeIf(peer -> nowNanos - peer.nonceNanos > TRUST_NANOS);
      outbox.values().removeIf(nonce -> !peers.containsKey(nonce.peer()));
      if (peers.size() < NeighborManager.MAX_NEIGHBORS) {
        peers.put(source, new Peer());
      }
    }
    return peers.get(source);
  }

  /** Queues the reply to a challenge, and tells whether ours was answered. */
  private boolean takeNonces(long nowNanos, Address source, Peer peer, Seal seal) {
    boolean answered = false;
    for (Seal.Nonce nonce : seal.nonces()) {
      if (!nonce.peer().equals(own)) {
        continue;
      }
      if (!nonce.isReply() && nowNanos >= peer.nextReplyNanos) {
        peer.nextReplyNanos = nowNanos + CHALLENGE_PAUSE_NANOS;
        outbox.put(List.of(true, source), new Seal.Nonce(true, source, nonce.value()));
        // A neighbour of long standing only renews its trust, which can wait for the next packet.
        urgent |=
            peer.index == null
                || peer.index != seal.index()
                || nowNanos - peer.knownSinceNanos < NONCE_NANOS;
      } else if (nonce.isReply()
          && peer.nonce != null
          && peer.nonce == nonce.value()
          && nowNanos - peer.nonceNanos < NONCE_NANOS) {
        peer.nonce = null;
        answered = true;
      }
    }
    return answered;
  }

  /** A repeat asks with the same nonce, or replays could outrun every reply. */
  private void challenge(long nowNanos, Address source, Peer peer, boolean atOnce) {
    if (nowNanos >= peer.nextChallengeNanos) {
      peer.nextChallengeNanos = nowNanos + CHALLENGE_PAUSE_NANOS;
      if (peer.nonce == null || nowNanos - peer.nonceNanos >= NONCE_NANOS) {
        peer.nonce = random.nextLong();
        peer.nonceNanos = nowNanos;
      }
      if (outbox.put(List.of(false, source), new Seal.Nonce(false, source, peer.nonce)) == null
          && peer.index == null) {
        peer.unanswered++;
      }
      urgent |= atOnce;
    }
  }
}
