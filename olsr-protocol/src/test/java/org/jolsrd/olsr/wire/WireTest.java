package org.jolsrd.olsr.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.jolsrd.olsr.Nanos.MILLISECOND;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.net.Prefix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WireTest {
  @ParameterizedTest
  @CsvSource({
    "2000,0x05,2000",
    "20000,0x48,20000",
    "300000,0x3C,304000",
    "1,0x00,62",
    "1999,0x05,2000",
    "9999999,0xFF,3968000"
  })
  void timeBytesRoundUp(long millis, int timeByte, long decodedMillis) {
    assertThat(TimeByte.fromNanos(millis * MILLISECOND)).isEqualTo(timeByte);
    assertThat(TimeByte.toNanos(timeByte) / MILLISECOND).isEqualTo(decodedMillis);
  }

  @Test
  void everyTimeByteSurvivesARoundTrip() {
    for (int timeByte = 0; timeByte < 256; timeByte++) {
      assertThat(TimeByte.fromNanos(TimeByte.toNanos(timeByte))).isEqualTo(timeByte);
    }
  }

  @ParameterizedTest
  @CsvSource({"5,6,0", "5,8,2", "65535,1,1", "5,5,0", "5,261,255", "5,262,0", "8,5,0"})
  void lossIsCountedAcrossTheWrap(int previous, int current, int lost) {
    assertThat(SequenceNumbers.lostBetween(previous, current)).isEqualTo(lost);
  }

  @ParameterizedTest
  @CsvSource({
    "0.0.0.0,0.7.11.123,0.0.0.0/0",
    "172.16.4.0,255.255.252.0,172.16.4.0/22",
    "10.0.0.1,255.255.255.255,10.0.0.1/32",
    "2000::,e000:7::,2000::/3",
    "10.0.0.0,255.5.0.0,",
    "10.0.0.1,255.0.0.0,"
  })
  void hnaMasksAreReadLikeOlsrdReadsThem(String address, String mask, String network) {
    assertThat(new Hna.Entry(Address.parse(address), Address.parse(mask)).network())
        .isEqualTo(network == null ? null : Prefix.parse(network));
  }

  private static Tc wholeTc(String... addresses) {
    return new Tc(
        1,
        Tc.OPEN,
        Tc.OPEN,
        Stream.of(addresses).map(text -> new Tc.Entry(Address.parse(text), 0)).toList());
  }

  @Test
  void fragmentBordersPartitionTheAddresses() {
    List<Tc> parts =
        wholeTc("10.0.1.9", "10.0.1.17", "10.0.1.40", "10.0.1.130", "10.0.1.200")
            .split(Family.IPV4, Dialect.LQ, 20);
    assertThat(parts)
        .extracting(Tc::lowerBorder, Tc::upperBorder)
        .containsExactly(tuple(0xFF, 6), tuple(6, 7), tuple(7, 0xFF));
    for (int last = 0; last < 256; last++) {
      Address address = Address.parse("10.0.1." + last);
      assertThat(parts.stream().filter(part -> part.covers(address)))
          .containsExactly(parts.get(last < 32 ? 0 : last < 192 ? 1 : 2));
    }
  }

  @Test
  void fragmentsAcrossSubnetsAvoidBordersThatOlsrdMisreads() {
    assertThat(wholeTc("10.0.1.9", "10.0.2.5", "10.0.3.2").split(Family.IPV4, Dialect.LQ, 12))
        .extracting(Tc::lowerBorder, Tc::upperBorder)
        .containsExactly(tuple(0, 0), tuple(0, 0), tuple(0xFF, 0xFF));
  }

  @Test
  void aSplitHelloLosesNoEntry() throws MalformedException {
    List<Hello.Entry> entries =
        IntStream.range(0, 40)
            .mapToObj(
                i ->
                    new Hello.Entry(
                        Address.parse("fd00::" + (i + 2)),
                        Hello.LinkType.SYM,
                        i < 13 ? Hello.NeighborType.SYM : Hello.NeighborType.MPR,
                        i))
            .toList();
    List<Hello.Entry> decoded = new ArrayList<>();
    for (ByteBuffer body : new Hello(5, 3, entries).encode(Family.IPV6, Dialect.LQ, 110)) {
      assertThat(body.remaining()).isLessThanOrEqualTo(110);
      decoded.addAll(Hello.decode(Family.IPV6, Dialect.LQ, body).entries());
    }
    assertThat(decoded).isEqualTo(entries);
  }
}
