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
  }

  @ParameterizedTest
  @CsvSource({
    "station,missing",
    "station zz,MAC",
    "station 02:00:00:00:00:01 tx=1000:1:2,more acks",
    "station 02:00:00:00:00:01 tx=5,whole number",
    "station 02:00:00:00:00:01 rates=0,outside",
    "radio,control="
  })
  void badLinesNameTheirCause(String line, String cause) {
    assertThatThrownBy(() -> HookCodec.readReport(line)).hasMessageContaining(cause);
  }
}
