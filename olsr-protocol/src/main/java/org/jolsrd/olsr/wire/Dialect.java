package org.jolsrd.olsr.wire;

import java.nio.ByteBuffer;
import org.jolsrd.olsr.net.Family;

/** Which HELLO and TC a mesh speaks. The two do not mix. */
public enum Dialect {
  /** RFC 3626; olsrd's LinkQualityLevel 0. */
  RFC(Message.HELLO, Message.TC, 0),
  /** A 32-bit quality word follows each address; olsrd's LinkQualityLevel 2. */
  LQ(Message.LQ_HELLO, Message.LQ_TC, 4);

  private final int helloType;
  private final int tcType;
  private final int qualityBytes;

  Dialect(int helloType, int tcType, int qualityBytes) {
    this.helloType = helloType;
    this.tcType = tcType;
    this.qualityBytes = qualityBytes;
  }

  public int helloType() {
    return helloType;
  }

  public int tcType() {
    return tcType;
  }

  int entryBytes(Family family) {
    return family.bytes() + qualityBytes;
  }

  int readQuality(ByteBuffer in) {
    return this == LQ ? in.getInt() : 0;
  }

  void writeQuality(ByteBuffer out, int quality) {
    if (this == LQ) {
      out.putInt(quality);
    }
  }
}
