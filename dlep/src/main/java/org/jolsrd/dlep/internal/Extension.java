package org.jolsrd.dlep.internal;

import java.nio.ByteBuffer;
import java.util.EnumSet;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The private extensions of OONF's radio that jolsrd asks for. */
enum Extension {
  SIGNAL(65520),
  COUNTS(65521);

  private final int type;

  Extension(int type) {
    this.type = type;
  }

  /** The value of our Extensions Supported item. */
  static ByteBuffer all() {
    ByteBuffer out = ByteBuffer.allocate(2 * values().length);
    Stream.of(values()).forEach(extension -> out.putShort((short) extension.type));
    return out.flip();
  }

  /** Those that a radio's item lists too. */
  static Set<Extension> agreed(@Nullable ByteBuffer listed) {
    Set<Extension> agreed = EnumSet.noneOf(Extension.class);
    while (listed != null && listed.hasRemaining()) {
      int type = listed.getChar();
      Stream.of(values()).filter(extension -> extension.type == type).forEach(agreed::add);
    }
    return agreed;
  }
}
