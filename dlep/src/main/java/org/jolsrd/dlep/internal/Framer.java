package org.jolsrd.dlep.internal;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Cuts a TCP stream into messages. It holds at most one, so 64 kB. */
final class Framer {
  private static final int USUAL_BYTES = 512;

  /** A whole message. Its body is valid until the next call. */
  record Frame(int type, ByteBuffer body) {}

  private ByteBuffer held = ByteBuffer.allocate(USUAL_BYTES);

  /** Takes bytes up to the end of the next message; null if they ran out before it. */
  @Nullable Frame next(ByteBuffer in) {
    if (!fill(in, MessageWriter.HEADER_BYTES)) {
      return null;
    }
    int bodyBytes = held.getChar(2);
    if (!fill(in, MessageWriter.HEADER_BYTES + bodyBytes)) {
      return null;
    }
    Frame frame = new Frame(held.getChar(0), held.slice(MessageWriter.HEADER_BYTES, bodyBytes));
    held.clear();
    return frame;
  }

  private boolean fill(ByteBuffer in, int wantedBytes) {
    if (wantedBytes > held.capacity()) {
      held = ByteBuffer.allocate(wantedBytes).put(held.flip());
    }
    int bytes = Math.min(in.remaining(), wantedBytes - held.position());
    if (bytes > 0) {
      held.put(in.slice(in.position(), bytes));
      in.position(in.position() + bytes);
    }
    return held.position() >= wantedBytes;
  }
}
