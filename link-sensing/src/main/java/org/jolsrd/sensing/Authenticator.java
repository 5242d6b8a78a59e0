package org.jolsrd.sensing;

import static org.jolsrd.olsr.Nanos.MILLISECOND;
import static org.jolsrd.olsr.Nanos.SECOND;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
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
  private static final long FORGET_NANOS = 300 * SECOND;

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
    long heardNanos;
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

  /** Whether a challenge or a reply is waiting for a packet. */
  public boolean wantsToSend() {
    return !outbox.isEmpty();
  }

  /** A copy of the packet, with a seal as its last message. */
  public ByteBuffer seal(ByteBuffer packet) {
    if (counter++ == 0) {
      index = random.nextLong();
    }
    // A long message that is only relayed may leave no room, and the nonces then wait.
    boolean roomy = packet.remaining() + overheadBytes(own.family()) <= Packet.MAX_BYTES;
    List<Seal.Nonce> nonces = outbox.values().stream().limit(roomy ? Seal.MAX_NONCES : 0).toList();
    outbox.values().removeAll(nonces);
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
    boolean known = peer.index != null && peer.index == seal.index();
    if (known && Integer.compareUnsigned(seal.counter(), peer.counter) <= 0) {
      return Verdict.REPLAYED;
    }
    boolean answered = takeNonces(nowNanos, source, peer, seal);
    if (!known && !answered) {
      challenge(nowNanos, source, peer);
      return Verdict.CHALLENGED;
    }
    peer.index = seal.index();
    peer.counter = seal.counter();
    peer.heardNanos = nowNanos;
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
      peers
          .values()
          .removeIf(peer -> nowNanos - Math.max(peer.heardNanos, peer.nonceNanos) > FORGET_NANOS);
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
  private void challenge(long nowNanos, Address source, Peer peer) {
    if (nowNanos >= peer.nextChallengeNanos) {
      peer.nextChallengeNanos = nowNanos + CHALLENGE_PAUSE_NANOS;
      if (peer.nonce == null || nowNanos - peer.nonceNanos >= NONCE_NANOS) {
        peer.nonce = random.nextLong();
        peer.nonceNanos = nowNanos;
      }
      outbox.put(List.of(false, source), new Seal.Nonce(false, source, peer.nonce));
    }
  }
}
