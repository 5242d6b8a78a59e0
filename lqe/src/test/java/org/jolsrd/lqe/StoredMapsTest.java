package org.jolsrd.lqe;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.common.io.Resources;
import java.io.IOException;
import java.util.Map;
import java.util.Random;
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
  void aFileOfTheReleaseForecastsAsItDidAndTakesOnNamedRates()
      throws IOException, MalformedException {
    String text =
        Resources.toString(Resources.getResource(getClass(), "written-by-0.1.0.maps"), UTF_8);
    StoredMaps stored = StoredMaps.read(text);
    assertThat(stored.write()).isEqualTo(text);
    MacAddress mac = MacAddress.parse("02:00:00:00:00:01");
    MapLearner learner = new MapLearner(stored.maps().get(mac), Remedy.KEPT, 0.1);
    // Both figures are the release's own, for a taught cell and an untaught one.
    assertThat(learner.delivery(Rate.ofMbps(36), 20)).isCloseTo(0.5, within(1e-4));
    assertThat(learner.delivery(Rate.ofMbps(54), 26)).isCloseTo(0.6971, within(1e-4));
    assertThat(learner.delivery(Rate.named("HT20-MCS4"), 20)).isCloseTo(0.5, within(1e-4));

    for (int i = 0; i < 20; i++) {
      learner.learn(i, 40, Map.of(Rate.named("HT40-MCS15-SGI"), new Counts(50, 5)), false);
    }
    String migrated = stored.write();
    assertThat(migrated)
        .startsWith("jolsrd-snr-maps 2\n")
        .contains("\n48 22 0.16 459\n", "\nmargin x2 ", "\nHT40-MCS15-SGI 40 0.1 ");
    MapLearner reread = new MapLearner(StoredMaps.read(migrated).maps().get(mac), Remedy.KEPT, 0);
    for (Rate rate : Capabilities.upTo("HT40-MCS15-SGI").rates()) {
      assertThat(reread.delivery(rate, 33)).isCloseTo(learner.delivery(rate, 33), within(1e-3));
    }
  }

  @Test
  void aMapThatIsTaughtEverythingStaysWithinItsShareOfAFile() throws MalformedException {
    SnrMap map = new SnrMap();
    MapLearner learner = new MapLearner(map, Remedy.KEPT, 0.1);
    Random random = new Random(1);
    for (Rate rate : Capabilities.upTo("VHT160-MCS11x4-SGI").rates()) {
      for (int db = 10; db < 70; db += 10) {
        learner.learn(0, db, Map.of(rate, new Counts(999, random.nextInt(1000))), true);
      }
    }
    String text = new StoredMaps(map, Map.of()).write();
    assertThat(text.lines().filter(line -> line.startsWith("VHT"))).hasSize(Cells.MAX_CELLS);
    assertThat(text.length()).isLessThan(StoredMaps.MAX_BYTES / (StoredMaps.MAX_MAPS + 1));
    assertThat(StoredMaps.read(text).write()).isEqualTo(text);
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
    assertThatThrownBy(() -> StoredMaps.read("jolsrd-snr-maps 3\n"))
        .hasMessageContaining("later jolsrd");
  }
}
