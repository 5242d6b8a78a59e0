package org.jolsrd.rate.hook;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.jolsrd.olsr.wire.MalformedException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HookCodecTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "hook 1",
        "radio control=station probes=yes",
        "radio control=station probes=no mhz=5180 width=40 driver=ath9k slots=1 release=yes lacks=retries,noise",
        "mcsprobe 02:00:00:00:00:01 rate=VHT80-MCS9x2-SGI seq=1",
        "station 02:00:00:00:00:01 age=40 rates=6000 supports=HT20-MCS15,HT40-MCS15-SGI tx=6000:2:1 mcs=HT40-MCS12-SGI:960:921:40 held=no",
        "station 02:00:00:00:00:01 rates= tx= bitrate=1201000 bitname=HE80-MCS11x2 frames=3 bytes=900",
        "gone 02:00:00:00:00:01",
        "probe 02:00:00:00:00:01 rate=5500 seq=65535",
        "station 02:00:00:00:00:01 signal=-60 noise=-92 rates=1000,54000 tx=1000:3:3,54000:120:118",
        "station 02:00:00:00:00:01 rates= tx= bitrate=866700 total=10:9"
      })
  void reportsSurviveARoundTrip(String line) throws MalformedException {
    assertThat(HookCodec.write(HookCodec.readReport(line))).isEqualTo(line);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "rate 02:00:00:00:00:01 rate=36000 tries=2 fallback=24000,1000 adjacent=24000,48000",
        "probe broadcast rate=1000 seq=7 count=1",
        "rate 02:00:00:00:00:01 rate=HT40-MCS12-SGI tries=1 fallback=HT40-MCS3 adjacent= every=900",
        "release 02:00:00:00:00:01",
        "mask rates=6000 mcs=VHT20-MCS0x1",
        "mask rates="
      })
  void ordersSurviveARoundTrip(String line) throws MalformedException {
    assertThat(HookCodec.write(HookCodec.readOrder(line))).isEqualTo(line);
  }

  @Test
  void unknownVerbsAndKeysAreLeftForLaterVersions() throws MalformedException {
    assertThat(HookCodec.readReport("channel 7")).isNull();
    assertThat(HookCodec.readReport("radio control=beam colour=red"))
        .isEqualTo(new Report.Radio(Report.Control.NONE, false));
    String station = "station 02:00:00:00:00:01 bitrate=2882400";
    assertThat(HookCodec.readReport(station + " bitname=EHT160-MCS13x2 supports=EHT160-MCS13x2"))
        .isEqualTo(HookCodec.readReport(station));
  }

  @ParameterizedTest
  @CsvSource({
    "station,missing",
    "station zz,MAC",
    "station 02:00:00:00:00:01 tx=1000:1:2,more acks",
    "station 02:00:00:00:00:01 tx=5,whole number",
    "station 02:00:00:00:00:01 rates=0,outside",
    "station 02:00:00:00:00:01 mcs=HT20-MCS0:1,too few",
    "radio control=none driver=<b>,letters",
    "radio,control="
  })
  void badLinesNameTheirCause(String line, String cause) {
    assertThatThrownBy(() -> HookCodec.readReport(line)).hasMessageContaining(cause);
  }
}
