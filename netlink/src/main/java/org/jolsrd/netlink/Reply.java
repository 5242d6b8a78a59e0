package org.jolsrd.netlink;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.Map;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.net.MacAddress;
import org.jspecify.annotations.Nullable;

/** A netlink message from the kernel: a view of the receive buffer, valid until the next read. */
record Reply(int type, int flags, int seq, int portId, ByteBuffer payload) {
  int u8(int offset) {
    return payload.get(offset) & 255;
  }

  int u32(int offset) {
    return payload.getInt(offset);
  }

  /** The attributes that follow a fixed header. */
  Attributes attributes(int headerBytes) {
    return attributes(payload, headerBytes);
  }

  private static Attributes attributes(ByteBuffer payload, int headerBytes) {
    Map<Integer, ByteBuffer> values = new HashMap<>();
    for (int at = headerBytes; at + 4 <= payload.limit(); ) {
      int length = payload.getChar(at);
      if (length < 4 || at + length > payload.limit()) {
        break;
      }
      values.put(payload.getChar(at + 2) & 0x3FFF, payload.slice(at + 4, length - 4));
      at += Nl.align(length);
    }
    return new Attributes(values);
  }

  record Attributes(Map<Integer, ByteBuffer> values) {
    int u32(int type, int absent) {
      ByteBuffer value = values.get(type);
      return value == null ? absent : value.order(ByteOrder.nativeOrder()).getInt(0);
    }

    /** Empty if the attribute is absent. */
    Attributes nested(int type) {
      ByteBuffer value = values.get(type);
      return value == null
          ? new Attributes(Map.of())
          : attributes(value.order(ByteOrder.nativeOrder()), 0);
    }

    String text(int type) {
      ByteBuffer value = values.get(type);
      return value == null ? "" : UTF_8.decode(value.duplicate()).toString().replace("\0", "");
    }

    @Nullable Address address(int type, Family family) {
      ByteBuffer value = values.get(type);
      return value == null || value.remaining() != family.bytes()
          ? null
          : Address.read(family, value.duplicate());
    }

    @Nullable MacAddress mac(int type) {
      ByteBuffer value = values.get(type);
      return value == null || value.remaining() != MacAddress.BYTES
          ? null
          : MacAddress.read(value.duplicate());
    }
  }
}
