package org.jolsrd.olsr.internal.repair;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jolsrd.olsr.internal.topology.LinkStateRecord;
import org.jolsrd.olsr.internal.topology.Slot;
import org.jolsrd.olsr.internal.topology.Version;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.wire.MalformedException;

/** Records on their way to a neighbour. Wrapped like this, olsrd never sees an old message. */
final class Replay {
  static final int TYPE = 227;

  /** The type, validity, part and seqno of the message, its age, and the size of its body. */
  private static final int HEADER_BYTES = 12;

  private Replay() {}

  static int bytes(LinkStateRecord record) {
    return HEADER_BYTES + record.slot().originator().family().bytes() + record.body().remaining();
  }

  static List<LinkStateRecord> decode(long nowNanos, Family family, ByteBuffer in)
      throws MalformedException {
    List<LinkStateRecord> records = new ArrayList<>();
    while (in.hasRemaining()) {
      Address originator = Address.read(family, in);
      int type = in.get() & 255;
      int vtime = in.get() & 255;
      int part = in.getChar();
      Version version = Version.ofAge(nowNanos, in.getChar(), in.getChar());
      int bodyBytes = in.getInt();
      if (bodyBytes < 0 || bodyBytes > in.remaining() || bodyBytes % Integer.BYTES != 0) {
        throw new MalformedException("a record of " + bodyBytes + " bytes");
      }
      if (!Slot.isRecord(type, vtime, part)) {
        throw new MalformedException("a record that is no part of a TC, MID or HNA");
      }
      records.add(
          LinkStateRecord.of(
              Slot.of(originator, type, part), version, vtime, in.slice(in.position(), bodyBytes)));
      in.position(in.position() + bodyBytes);
    }
    return records;
  }

  /** As many bodies as the records need. One too big for any goes alone. */
  static List<ByteBuffer> encode(long nowNanos, List<LinkStateRecord> records, int maxBodyBytes) {
    List<ByteBuffer> bodies = new ArrayList<>();
    for (LinkStateRecord record : records) {
      if (bodies.isEmpty() || bodies.get(bodies.size() - 1).remaining() < bytes(record)) {
        bodies.add(ByteBuffer.allocate(Math.max(maxBodyBytes, bytes(record))));
      }
      ByteBuffer out = bodies.get(bodies.size() - 1);
      Slot slot = record.slot();
      slot.originator().write(out);
      out.put((byte) slot.type()).put((byte) record.vtime()).putChar((char) slot.part());
      out.putChar((char) record.version().seqno()).putChar((char) record.version().age(nowNanos));
      out.putInt(record.body().remaining()).put(record.body().duplicate());
    }
    bodies.forEach(ByteBuffer::flip);
    return bodies;
  }
}
