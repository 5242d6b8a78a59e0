package org.jolsrd.sensing;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.IntStream;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.wire.Message;
import org.jspecify.annotations.Nullable;

/**
 * The message that ends an authenticated packet; docs/security.md has the layout.
 *
 * @param index drawn anew whenever the sender's counter starts over
 * @param codes one HMAC for each of the sender's keys
 */
record Seal(long index, int counter, List<Nonce> nonces, List<ByteBuffer> codes) {
  static final int CODE_BYTES = 32;
  static final int MAX_NONCES = 4;

  private static final int VERSION = 1;
  private static final int FIXED_BYTES = 16;

  /** A challenge to one neighbour, or the reply to one of its own. */
  record Nonce(boolean isReply, Address peer, long value) {}

  static int sizeBytes(Family family, int nonceCount, int codeCount) {
    return Message.headerBytes(family)
        + FIXED_BYTES
        + nonceCount * (family.bytes() + Long.BYTES)
        + codeCount * CODE_BYTES;
  }

  /** Writes all but the codes. With no originator and no TTL, nobody processes or relays it. */
  static void writeHead(
      ByteBuffer out, Family family, long index, int counter, List<Nonce> nonces, int codeCount) {
    out.put((byte) Message.SEAL)
        .put((byte) 0)
        .putShort((short) sizeBytes(family, nonces.size(), codeCount));
    out.put(new byte[Message.headerBytes(family) - 4]);
    int replyBits =
        IntStream.range(0, nonces.size()).map(i -> nonces.get(i).isReply ? 1 << i : 0).sum();
    out.put((byte) VERSION)
        .put((byte) codeCount)
        .put((byte) nonces.size())
        .put((byte) replyBits)
        .putInt(counter)
        .putLong(index);
    for (Nonce nonce : nonces) {
      nonce.peer.write(out);
      out.putLong(nonce.value);
    }
  }

  /** Null if the message is no seal that this version can read. */
  static @Nullable Seal read(Message message) {
    Family family = message.originator().family();
    ByteBuffer in = message.body().duplicate();
    if (message.type() != Message.SEAL || in.remaining() < FIXED_BYTES || in.get() != VERSION) {
      return null;
    }
    int codeCount = in.get() & 255;
    int nonceCount = in.get() & 255;
    int replyBits = in.get();
    if (nonceCount > MAX_NONCES
        || message.sizeBytes() != sizeBytes(family, nonceCount, codeCount)) {
      return null;
    }
    int counter = in.getInt();
    long index = in.getLong();
    List<Nonce> nonces =
        IntStream.range(0, nonceCount)
            .mapToObj(
                i -> new Nonce((replyBits >> i & 1) != 0, Address.read(family, in), in.getLong()))
            .toList();
    return new Seal(
        index,
        counter,
        nonces,
        IntStream.range(0, codeCount)
            .mapToObj(i -> in.slice(in.position() + i * CODE_BYTES, CODE_BYTES))
            .toList());
  }
}
