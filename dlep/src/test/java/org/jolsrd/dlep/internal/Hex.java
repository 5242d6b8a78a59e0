package org.jolsrd.dlep.internal;

import java.nio.ByteBuffer;
import java.util.HexFormat;

/** A radio's messages in hexadecimal, written from the RFC's figures and not by the codec. */
final class Hex {
  static final String HEARTBEAT = message(16);
  static final String SUCCESS = item(1, "00");

  private Hex() {}

  /** A message and an item have the same header. */
  static String item(int type, String value) {
    return "%04x%04x%s".formatted(type, value.length() / 2, value);
  }

  static String message(int type, String... items) {
    return item(type, String.join("", items));
  }

  static String number(int type, long value) {
    return item(type, "%016x".formatted(value));
  }

  static String mac(long bits) {
    return item(7, "%012x".formatted(bits));
  }

  /** Session Initialization Response, with a heartbeat of a second. */
  static String welcome(String... more) {
    return message(2, SUCCESS, item(4, "0052"), item(5, "000003e8"), String.join("", more));
  }

  static String offer(String... items) {
    return "444c4550" + message(2, items);
  }

  static ByteBuffer bytes(String hex) {
    return ByteBuffer.wrap(HexFormat.of().parseHex(hex));
  }

  static String of(ByteBuffer buffer) {
    byte[] bytes = new byte[buffer.remaining()];
    buffer.duplicate().get(bytes);
    return HexFormat.of().formatHex(bytes);
  }
}
