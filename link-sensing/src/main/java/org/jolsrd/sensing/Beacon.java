package org.jolsrd.sensing;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.IntStream;
import org.jolsrd.olsr.net.MacAddress;
import org.jolsrd.olsr.wire.MalformedException;
import org.jspecify.annotations.Nullable;

/**
 * The body of a beacon; docs/metric.md has the layout.
 *
 * @param mac the sending interface's address, if it has one
 */
public record Beacon(@Nullable MacAddress mac, List<ProbeReport> reports) {
  /** Keeps a beacon to a fraction of a packet. */
  public static final int MAX_REPORTS = 32;

  private static final int VERSION = 1;
  private static final int HEADER_BYTES = 8;

  /** Later versions may only append, so any version reads as this one. */
  public static Beacon decode(ByteBuffer body) throws MalformedException {
    ByteBuffer in = body.slice();
    if (in.remaining() < HEADER_BYTES
        || in.remaining() < HEADER_BYTES + (in.get(1) & 255) * ProbeReport.BYTES) {
      throw new MalformedException("a beacon of " + body.remaining() + " bytes");
    }
    MacAddress mac = MacAddress.read(in.position(2));
    return new Beacon(
        mac.bits() == 0 ? null : mac,
        IntStream.range(0, in.get(1) & 255).mapToObj(unused -> ProbeReport.read(in)).toList());
  }

  public ByteBuffer encode() {
    ByteBuffer out = ByteBuffer.allocate(HEADER_BYTES + reports.size() * ProbeReport.BYTES);
    (mac == null ? new MacAddress(0) : mac)
        .write(out.put((byte) VERSION).put((byte) reports.size()));
    reports.forEach(report -> report.write(out));
    return out.flip();
  }
}
