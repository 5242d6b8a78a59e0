package org.jolsrd.olsr.net;

/** An IP version. One daemon serves one family. */
public enum Family {
  IPV4(4, 28),
  // olsrd leaves 14 bytes more than the IPv6 and UDP headers need.
  IPV6(16, 62);

  private final int bytes;
  private final int overheadBytes;

  Family(int bytes, int overheadBytes) {
    this.bytes = bytes;
    this.overheadBytes = overheadBytes;
  }

  public int bytes() {
    return bytes;
  }

  public int bits() {
    return 8 * bytes;
  }

  /** The largest UDP payload sent on a link; olsrd drops what exceeds an Ethernet frame. */
  public int maxPacketBytes(int mtu) {
    return Math.min(mtu, 1500) - overheadBytes;
  }

  @Override
  public String toString() {
    return this == IPV4 ? "IPv4" : "IPv6";
  }
}
