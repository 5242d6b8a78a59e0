package org.jolsrd.olsr.internal.repair;

import java.nio.ByteBuffer;

/**
 * Goes with every HELLO of a node that takes part in repair. docs/overhead.md has all the layouts.
 *
 * @param legacySeconds for which the sender still believes in a node that cannot ask for repair
 */
record Summary(int legacySeconds, int digest) {
  static final int TYPE = 224;
  static final int BYTES = 8;

  /** Later versions may only append. */
  private static final int VERSION = 1;

  static Summary decode(ByteBuffer in) {
    in.getChar();
    return new Summary(in.getChar(), in.getInt());
  }

  ByteBuffer encode() {
    return ByteBuffer.allocate(BYTES)
        .put((byte) VERSION)
        .put((byte) 0)
        .putChar((char) legacySeconds)
        .putInt(digest)
        .flip();
  }
}
