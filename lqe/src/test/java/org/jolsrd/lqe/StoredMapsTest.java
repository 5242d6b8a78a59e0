package org.jolsrd.lqe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.jolsrd.olsr.net.MacAddress;
import org.jolsrd.olsr.wire.MalformedException;
import org.junit.jupiter.api.Test;

class StoredMapsTest {
  /** As the first release wrote it. Every later one must read this text. */
  private static final String VERSION_1 =
      """
      jolsrd-snr-maps 1
      map seed 0 0 0.7 1
      map 02:00:00:00:00:07 3600 7.5 2.25 0.9
      5.5 -3 0.125 12
      54 69 1 1000000
      end 8212ac67
      """;

  @Test
  void version1ReadsAndWritesBack() throws MalformedException {
    StoredMaps stored = StoredMaps.read(VERSION_1);
    SnrMap map = stored.maps().get(MacAddress.parse("02:00:00:00:00:07"));
    assertThat(map.delivery(Rate.ofMbps(5.5), -3)).isEqualTo(0.125);
    assertThat(map.fit()).isEqualTo(new Fit(7.5, 2.25, 0.9));
    assertThat(map.bootstrapSeconds()).isEqualTo(3600);
    assertThat(stored.write()).isEqualTo(VERSION_1);
    assertThat(StoredMaps.read("\uFEFF" + VERSION_1.replace("\n", " \r\n\r\n")).write())
        .isEqualTo(VERSION_1);
  }

  @Test
  void everyCutAndEveryChangedDigitIsNoticed() {
    for (int at = 0; at < VERSION_1.length() - 1; at++) {
      String cut = VERSION_1.substring(0, at);
      String changed =
          cut + (VERSION_1.charAt(at) == '3' ? '4' : '3') + VERSION_1.substring(at + 1);
      assertThatThrownBy(() -> StoredMaps.read(cut)).isInstanceOf(MalformedException.class);
      assertThatThrownBy(() -> StoredMaps.read(changed)).isInstanceOf(MalformedException.class);
    }
  }

  @Test
  void aLaterFormatIsNamedAsSuch() {
    assertThatThrownBy(() -> StoredMaps.read("jolsrd-snr-maps 2\n"))
        .hasMessageContaining("later jolsrd");
  }
}
