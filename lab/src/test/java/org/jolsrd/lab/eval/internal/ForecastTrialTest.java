package org.jolsrd.lab.eval.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.jolsrd.daemon.config.ConfigException;
import org.jolsrd.daemon.config.TextFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ForecastTrialTest {
  private static Map<String, Double> errors(String text) throws ConfigException {
    return ForecastTrial.errors(Trace.parse("t", text));
  }

  @Test
  void noEstimatorSeesTheSecondThatItForecasts() throws ConfigException {
    assertThat(errors("30 ".repeat(10) + "- ".repeat(10)).values())
        .hasSize(6)
        .allMatch(error -> error > 0.99);
  }

  @Test
  void theBaselinesCountWhatTheyAreSaidTo() throws ConfigException {
    // Every second loses its last five frames, so the beacons all arrive.
    assertThat(
            errors("# a link\r\n" + ("9 ".repeat(5) + "-\t".repeat(5)).repeat(4) + "9 9\r\n\r\n"))
        .containsEntry("beacon", 0.5)
        .containsEntry("data", 0.0)
        .containsEntry("data_10s", 0.0);
  }

  @Test
  void onRealCardsTheMapForecastsBetterThanBeaconsDo() throws ConfigException {
    Path file = Path.of(System.getProperty("jolsrd.root"), "../shared/radio/orbit-links.txt");
    assumeTrue(Files.exists(file), "the ORBIT traces are not at " + file);
    Map<String, Double> errors = errors(TextFile.read(file.toString()));
    assertThat(errors.get("snr_map"))
        .isLessThan(errors.get("data"))
        .isLessThan(errors.get("beacon"))
        .isLessThan(errors.get("paper"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "' '|t: there is no link in it",
        "3 x|t:1: 'x' is neither an SNR from -20 to 127 dB, nor - for a lost frame",
        "3 -76|t:1: '-76' is neither an SNR",
        "3 - 4|t:1: a link needs at least 20 frames on its line, and has 3"
      })
  void aBadTraceNamesItsLineAndCause(String text, String message) {
    assertThatThrownBy(() -> errors(text))
        .isInstanceOf(ConfigException.class)
        .hasMessageContaining(message);
  }
}
