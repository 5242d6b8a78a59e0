package org.jolsrd.sensing.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.OptionalInt;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.net.MacAddress;
import org.jolsrd.olsr.wire.MalformedException;
import org.jolsrd.sensing.Beacon;
import org.jolsrd.sensing.ProbeReport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AnnexTest {
  private static final Annex ANNEX =
      new Annex(
          10_000,
          OptionalInt.of(-2),
          true,
          List.of(
              new Annex.Entry(
                  Address.parse("10.0.0.2"), 500, new Delay(65_000, 0.75), new Annex.Echo(7, 9)),
              new Annex.Entry(Address.parse("10.0.0.3"), Annex.NO_RATE, null, null)));

  @Test
  void theLayoutIsTheDocumentedOne() {
    assertThat(HexFormat.of().formatHex(ANNEX.encode(Family.IPV4).array()))
        .isEqualTo(
            "0003000200002710fffffffe"
                + "0a000002000001f4028a00c00000000700000009"
                + "0a000003000000000000ffff00000000ffffffff");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, Beacon.MAX_REPORTS})
  void itFollowsAnyNumberOfReportsInWholeWords(int reports) throws MalformedException {
    Beacon beacon =
        new Beacon(
            new MacAddress(5),
            Collections.nCopies(
                reports, new ProbeReport(new MacAddress(6), 1, 2, Collections.nCopies(12, 9))));
    ByteBuffer body = beacon.encode(ANNEX.encode(Family.IPV4));
    assertThat(body.remaining() % 4).isZero();
    assertThat(Beacon.decode(body)).isEqualTo(beacon);
    assertThat(Annex.decode(Family.IPV4, Beacon.annex(body))).isEqualTo(ANNEX);
    assertThat(Beacon.annex(beacon.encode(null))).isNull();
  }

  @Test
  void aShortOneAndAnImpossibleRateAreRefused() {
    ByteBuffer whole = ANNEX.encode(Family.IPV4);
    for (int length = 0; length < whole.limit(); length++) {
      ByteBuffer part = whole.slice(0, length);
      assertThatThrownBy(() -> Annex.decode(Family.IPV4, part))
          .isInstanceOf(MalformedException.class);
    }
    assertThatThrownBy(() -> Annex.decode(Family.IPV4, whole.putInt(4, -1)))
        .hasMessageContaining("4294967295 kbit/s");
  }
}
