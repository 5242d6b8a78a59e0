package org.jolsrd.olsr.wire;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jolsrd.olsr.net.Family;

/**
 * A UDP payload (RFC 3626, section 3.3).
 *
 * @param intact false if a message had an impossible size; those before it stand
 */
public record Packet(int seqno, List<Message> messages, boolean intact) {
  public static final int HEADER_BYTES = 4;

  /** The most that olsrd accepts. */
  public static final int MAX_BYTES = 1504;

  /** A packet of that size may still get a seal on its way. */
  private static final int MAX_SEALED_BYTES = MAX_BYTES + 256;

  public static Packet decode(Family family, ByteBuffer payload) throws MalformedException {
    ByteBuffer in = payload.slice();
    if (in.remaining() < HEADER_BYTES + Message.headerBytes(family)
        || in.remaining() > MAX_SEALED_BYTES) {
      throw new MalformedException("a packet of " + in.remaining() + " bytes");
    }
    int length = in.getChar();
    if (length != in.limit()) {
      throw new MalformedException("a packet of " + in.limit() + " bytes says it has " + length);
    }
    int seqno = in.getChar();
    List<Message> messages = new ArrayList<>();
    while (in.hasRemaining()) {
      Message message = Message.read(family, in);
      if (message == null || HEADER_BYTES + message.sizeBytes() > MAX_BYTES) {
        return new Packet(seqno, messages, false);
      }
      messages.add(message);
    }
    return new Packet(seqno, messages, true);
  }

  public static ByteBuffer encode(int seqno, List<Message> messages) {
    int length = HEADER_BYTES + messages.stream().mapToInt(Message::sizeBytes).sum();
    ByteBuffer out = ByteBuffer.allocate(length).putShort((short) length).putShort((short) seqno);
    messages.forEach(message -> message.write(out));
    return out.flip();
  }
}
