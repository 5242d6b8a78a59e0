package org.jolsrd.sensing;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.IntStream;
import org.jolsrd.olsr.net.MacAddress;

/**
 * How well a station's broadcast probes arrive here.
 *
 * @param round the low four bits of the latest finished round's number
 * @param heard bit n is set if that round's probe at the n-th slowest rate came
 * @param deliveries the smoothed delivery ratio of each rate in 255ths, slowest first
 */
public record ProbeReport(MacAddress sender, int round, int heard, List<Integer> deliveries) {
  public static final int RATES = 12;
  public static final int ROUNDS = 16;
  static final int BYTES = MacAddress.BYTES + 2 + RATES;

  static ProbeReport read(ByteBuffer in) {
    MacAddress sender = MacAddress.read(in);
    int word = in.getChar();
    return new ProbeReport(
        sender,
        word >> RATES,
        word & ((1 << RATES) - 1),
        IntStream.range(0, RATES).mapToObj(unused -> in.get() & 255).toList());
  }

  void write(ByteBuffer out) {
    sender.write(out);
    out.putShort((short) (round << RATES | heard));
    deliveries.forEach(delivery -> out.put(delivery.byteValue()));
  }
}
