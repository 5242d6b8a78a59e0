package org.jolsrd.daemon.node.internal;

import java.nio.ByteBuffer;
import org.jolsrd.olsr.wire.MalformedException;

/**
 * The body of the flooded message that carries a node's ReferenceRate; docs/metric.md has the
 * layout.
 *
 * @param kbps {@link #WITHDRAWN} if the node sets none any more
 */
public record ReferenceMessage(int kbps) {
  public static final int TYPE = 223;
  public static final int WITHDRAWN = 0;

  /** The range of the keyword. */
  private static final int MIN_KBPS = 1000;

  private static final int MAX_KBPS = 100_000_000;

  /** Nobody assigns message types, so another program's message must not read as a rate. */
  private static final int TAG = 'j' << 16 | 'r' << 8 | 'r';

  private static final int VERSION = 1;
  private static final int BYTES = 8;

  /** Later versions may only append, so any version reads as this one. */
  public static ReferenceMessage decode(ByteBuffer body) throws MalformedException {
    ByteBuffer in = body.slice();
    if (in.remaining() < BYTES || in.getInt() >>> 8 != TAG) {
      throw new MalformedException("not a reference rate");
    }
    int kbps = in.getInt();
    if (kbps != WITHDRAWN && !isRate(kbps)) {
      throw new MalformedException(
          "a reference rate of " + Integer.toUnsignedString(kbps) + " kbit/s");
    }
    return new ReferenceMessage(kbps);
  }

  static boolean isRate(int kbps) {
    return kbps >= MIN_KBPS && kbps <= MAX_KBPS;
  }

  public ByteBuffer encode() {
    return ByteBuffer.allocate(BYTES).putInt(TAG << 8 | VERSION).putInt(kbps).flip();
  }
}
