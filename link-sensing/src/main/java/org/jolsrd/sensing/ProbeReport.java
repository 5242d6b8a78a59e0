package org.jolsrd.sensing;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.IntStream;
import org.jolsrd.olsr.net.MacAddress;
import org.jspecify.annotations.Nullable;

/**
 * How well a station's broadcast probes arrive here.
 *
 * @param round the low four bits of the latest finished round's number
 * @param heard bit n is set if that round's probe at the n-th slowest rate came
 * @param deliveries the smoothed delivery ratio of each rate in 255ths, slowest first
 * @param named the codes of the HT and VHT probes that came in that round; null if the receiver
 *     would not know of any
 */
public record ProbeReport(
    MacAddress sender,
    int round,
    int heard,
    List<Integer> deliveries,
    @Nullable List<Integer> named) {
  public static final int RATES = 12;
  public static final int ROUNDS = 16;

  /** A round has no more probes at HT and VHT rates. */
  public static final int MAX_NAMED = 12;

  static final int BYTES = MacAddress.BYTES + 2 + RATES;

  private static final int UNKNOWN = 255;

  public ProbeReport(MacAddress sender, int round, int heard, List<Integer> deliveries) {
    this(sender, round, heard, deliveries, null);
  }

  /** The most that this adds to a beacon. */
  public int bytes() {
    return BYTES + 1 + (named == null ? 0 : Character.BYTES * named.size());
  }

  static ProbeReport read(ByteBuffer in) {
    MacAddress sender = MacAddress.read(in);
    int word = in.getChar();
    return new ProbeReport(
        sender,
        word >> RATES,
        word & ((1 << RATES) - 1),
        IntStream.range(0, RATES).mapToObj(unused -> in.get() & 255).toList());
  }

  /** This report with what a beacon of version 2 appends to it. */
  ProbeReport readNamed(ByteBuffer in) {
    int count = in.get() & 255;
    return count == UNKNOWN
        ? this
        : new ProbeReport(
            sender,
            round,
            heard,
            deliveries,
            IntStream.range(0, count).mapToObj(unused -> (int) in.getChar()).toList());
  }

  void writeNamed(ByteBuffer out) {
    out.put((byte) (named == null ? UNKNOWN : named.size()));
    if (named != null) {
      named.forEach(code -> out.putShort(code.shortValue()));
    }
  }

  void write(ByteBuffer out) {
    sender.write(out);
    out.putShort((short) (round << RATES | heard));
    deliveries.forEach(delivery -> out.put(delivery.byteValue()));
  }
}
