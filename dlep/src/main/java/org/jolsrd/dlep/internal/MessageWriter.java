package org.jolsrd.dlep.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;

/**
 * Builds one of the router's messages or signals (RFC 8175, section 11), all of which are small.
 */
final class MessageWriter {
  static final int HEADER_BYTES = 4;

  /** "DLEP", with which a signal starts. */
  static final int SIGNAL_PREFIX = 0x444C4550;

  private final ByteBuffer out = ByteBuffer.allocate(64);
  private final int bodyStart;

  private MessageWriter(int type, boolean signal) {
    if (signal) {
      out.putInt(SIGNAL_PREFIX);
    }
    bodyStart = out.putShort((short) type).putShort((short) 0).position();
  }

  static MessageWriter message(int type) {
    return new MessageWriter(type, false);
  }

  static MessageWriter signal(int type) {
    return new MessageWriter(type, true);
  }

  MessageWriter add(Item item, ByteBuffer value) {
    out.putShort((short) item.type).putShort((short) value.remaining()).put(value.duplicate());
    return this;
  }

  MessageWriter status(int code) {
    return add(Item.STATUS, ByteBuffer.wrap(new byte[] {(byte) code}));
  }

  /** The name follows a byte of flags, which mean nothing from a router. */
  MessageWriter peerType() {
    return add(Item.PEER_TYPE, UTF_8.encode("\0jolsrd"));
  }

  ByteBuffer finish() {
    return out.putShort(bodyStart - 2, (short) (out.position() - bodyStart)).flip();
  }
}
