package org.jolsrd.sensing;

import java.nio.BufferUnderflowException;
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

  /** The same, for reports that name rates. */
  public static final int MAX_REPORT_BYTES = MAX_REPORTS * (ProbeReport.BYTES + 1);

  private static final int FIRST_VERSION = 1;

  /** Appends the probes heard at HT and VHT rates. */
  private static final int NAMING_VERSION = 2;

  private static final int HEADER_BYTES = 8;

  /** Later versions may only append, so any version reads as the latest that is known here. */
  public static Beacon decode(ByteBuffer body) throws MalformedException {
    ByteBuffer in = body.slice();
    try {
      int version = in.get() & 255;
      int count = in.get() & 255;
      MacAddress mac = MacAddress.read(in);
      List<ProbeReport> reports =
          IntStream.range(0, count).mapToObj(unused -> ProbeReport.read(in)).toList();
      return new Beacon(
          mac.bits() == 0 ? null : mac,
          version < NAMING_VERSION || !in.hasRemaining()
              ? reports
              : reports.stream().map(report -> report.readNamed(in)).toList());
    } catch (BufferUnderflowException e) {
      throw new MalformedException("a beacon of " + body.remaining() + " bytes");
    }
  }

  public ByteBuffer encode() {
    boolean naming = reports.stream().anyMatch(report -> report.named() != null);
    ByteBuffer out =
        ByteBuffer.allocate(
            HEADER_BYTES
                + (naming ? Integer.BYTES : 0)
                + reports.stream().mapToInt(ProbeReport::bytes).sum());
    out.put((byte) (naming ? NAMING_VERSION : FIRST_VERSION)).put((byte) reports.size());
    (mac == null ? new MacAddress(0) : mac).write(out);
    reports.forEach(report -> report.write(out));
    if (naming) {
      reports.forEach(report -> report.writeNamed(out));
    }
    // A message that is not whole 32-bit words makes receivers drop the rest of its packet.
    return out.position(out.position() + Math.floorMod(-out.position(), Integer.BYTES)).flip();
  }
}
