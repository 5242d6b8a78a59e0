package org.jolsrd.daemon.radio;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.jolsrd.lqe.SnrMap;
import org.jolsrd.lqe.StoredMaps;
import org.jolsrd.olsr.net.MacAddress;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MapFileTest {
  @TempDir Path folder;

  private static StoredMaps maps(long mac) {
    return new StoredMaps(null, Map.of(new MacAddress(mac), new SnrMap()));
  }

  @Test
  void aDamagedFileIsSetAsideWhole() throws IOException {
    Path path = Files.writeString(folder.resolve("maps"), "jolsrd-snr-maps 1\nmap");
    MapFile file = new MapFile(path);
    assertThat(file.load()).isNull();
    file.save(maps(1));
    assertThat(folder.resolve("maps.damaged")).hasContent("jolsrd-snr-maps 1\nmap");
    assertThat(new MapFile(path).load().maps()).containsOnlyKeys(new MacAddress(1));
  }

  @Test
  void aCrashInMidWriteLosesNoEarlierMap() throws IOException {
    Path path = folder.resolve("new/maps");
    new MapFile(path).save(maps(1));
    Files.writeString(folder.resolve("new/.maps.new"), "jolsrd-snr");
    MapFile file = new MapFile(path);
    assertThat(file.load().maps()).containsOnlyKeys(new MacAddress(1));
    file.save(maps(2));
    assertThat(file.load().maps()).containsOnlyKeys(new MacAddress(2));
    assertThat(folder.resolve("new/.maps.new")).doesNotExist();
  }

  @Test
  void whatHasNotChangedIsNotWrittenAgain() throws IOException {
    Path path = folder.resolve("maps");
    MapFile file = new MapFile(path);
    file.save(new StoredMaps(null, Map.of()));
    assertThat(path).doesNotExist();
    file.save(maps(1));
    Files.delete(path);
    file.save(maps(1));
    assertThat(path).doesNotExist();
  }
}
