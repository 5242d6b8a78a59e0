package org.jolsrd.netlink;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jolsrd.olsr.net.Address;
import org.jspecify.annotations.Nullable;

/** A netlink request being built: a fixed header, then attributes. */
final class Request {
  private final ByteBuffer out = ByteBuffer.allocate(256).order(ByteOrder.nativeOrder());

  Request(int type, int flags) {
    out.putInt(0).putShort((short) type).putShort((short) (flags | Nl.NLM_F_REQUEST)).putLong(0);
  }

  Request bytes(int... values) {
    for (int value : values) {
      out.put((byte) value);
    }
    return this;
  }

  Request u16(int value) {
    out.putShort((short) value);
    return this;
  }

  Request u32(int value) {
    out.putInt(value);
    return this;
  }

  Request attribute(int type, int value) {
    return u16(8).u16(type).u32(value);
  }

  Request attribute(int type, @Nullable Address value) {
    return value == null ? this : attribute(type, value.toBytes());
  }

  Request attribute(int type, String value) {
    return attribute(type, (value + "\0").getBytes(UTF_8));
  }

  Request attribute(int type, byte[] value) {
    u16(4 + value.length).u16(type);
    out.put(value).position(Nl.align(out.position()));
    return this;
  }

  /** An attribute that holds those which {@code members} adds. */
  Request nest(int type, Runnable members) {
    int start = out.position();
    u16(0).u16(type);
    members.run();
    out.putShort(start, (short) (out.position() - start));
    return this;
  }

  ByteBuffer finish(int seq) {
    return out.putInt(0, out.position()).putInt(8, seq).duplicate().flip();
  }
}
