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

  /** Appends, after the next whole word, an annex that this class does not read. */
  private static final int ANNEX_VERSION = 3;

  private static final int HEADER_BYTES = 8;

  /** Later versions may only append, so any version reads as the latest that is known here. */
  public static Beacon decode(ByteBuffer body) throws MalformedException {
    return read(body.slice());
  }

  /** What a beacon appends to its reports, or null if its version has no annex. */
  public static @Nullable ByteBuffer annex(ByteBuffer body) throws MalformedException {
    ByteBuffer in = body.slice();
    if (!in.hasRemaining() || (in.get(0) & 255) < ANNEX_VERSION) {
      return null;
    }
    read(in);
    return in.position(Math.min(in.limit(), wholeWords(in.position()))).slice();
  }

  private static Beacon read(ByteBuffer in) throws MalformedException {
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
      throw new MalformedException("a beacon of " + in.limit() + " bytes");
    }
  }

  /**
   * @deprecated Use {@link #encode(ByteBuffer)}, with null for no annex.
   */
  @Deprecated(since = "0.3.0")
  @SuppressWarnings("InlineMeSuggester")
  public ByteBuffer encode() {
    return encode(null);
  }

  /** An annex has whole 32-bit words. */
  public ByteBuffer encode(@Nullable ByteBuffer annex) {
    boolean naming = annex != null || reports.stream().anyMatch(report -> report.named() != null);
    ByteBuffer out =
        ByteBuffer.allocate(
            HEADER_BYTES
                + (annex == null ? 0 : annex.remaining())
                + (naming ? Integer.BYTES : 0)
                + reports.stream().mapToInt(ProbeReport::bytes).sum());
    out.put((byte) (annex != null ? ANNEX_VERSION : naming ? NAMING_VERSION : FIRST_VERSION))
        .put((byte) reports.size());
    (mac == null ? new MacAddress(0) : mac).write(out);
    reports.forEach(report -> report.write(out));
    if (naming) {
      reports.forEach(report -> report.writeNamed(out));
    }
    out.position(wholeWords(out.position()));
    return (annex == null ? out : out.put(annex.duplicate())).flip();
  }

  /** A message that is not whole 32-bit words makes receivers drop the rest of its packet. */
  private static int wholeWords(int bytes) {
    return bytes + Math.floorMod(-bytes, Integer.BYTES);
  }
}
