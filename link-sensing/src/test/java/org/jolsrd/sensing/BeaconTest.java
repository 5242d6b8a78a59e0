package org.jolsrd.sensing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.List;
import org.jolsrd.olsr.net.MacAddress;
import org.jolsrd.olsr.wire.MalformedException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BeaconTest {
  private static final MacAddress MAC = MacAddress.parse("02:00:00:00:00:02");
  private static final List<Integer> DELIVERIES = Collections.nCopies(ProbeReport.RATES, 200);
  private static final ProbeReport LEGACY = new ProbeReport(MAC, 3, 0x7F, DELIVERIES);
  private static final Beacon OLD = new Beacon(MAC, List.of(LEGACY, LEGACY));
  private static final Beacon NEW =
      new Beacon(MAC, List.of(new ProbeReport(MAC, 3, 0x7F, DELIVERIES, List.of(0x81D)), LEGACY));

  @Test
  void version2OnlyAppendsToVersion1() throws MalformedException {
    ByteBuffer old = OLD.encode(null);
    assertThat(old.get(0)).isOne();
    assertThat(old.remaining()).isEqualTo(48);
    assertThat(NEW.encode(null).position(1).limit(48)).isEqualTo(OLD.encode(null).position(1));
    assertThat(Beacon.decode(old)).isEqualTo(OLD);
    assertThat(Beacon.decode(NEW.encode(null))).isEqualTo(NEW);
  }

  @Test
  void aLaterVersionReadsAsVersion2() throws MalformedException {
    ByteBuffer later = ByteBuffer.allocate(100).put(NEW.encode(null)).put(0, (byte) 9).rewind();
    assertThat(Beacon.decode(later)).isEqualTo(NEW);
  }

  @Test
  void aListThatIsCutShortIsRefused() {
    assertThatThrownBy(() -> Beacon.decode(NEW.encode(null).limit(50)))
        .isInstanceOf(MalformedException.class);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4})
  void everyBeaconIsWholeWords(int reports) throws MalformedException {
    for (List<Integer> named : List.of(List.<Integer>of(), List.of(7), List.of(7, 9))) {
      ProbeReport report =
          new ProbeReport(
              new MacAddress(1), 0, 0, Collections.nCopies(ProbeReport.RATES, 0), named);
      Beacon beacon = new Beacon(null, Collections.nCopies(reports, report));
      assertThat(beacon.encode(null).remaining() % Integer.BYTES).isZero();
      assertThat(Beacon.decode(beacon.encode(null))).isEqualTo(beacon);
    }
  }
}
