package org.jolsrd.lab.eval;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.jolsrd.daemon.config.ConfigException;
import org.jolsrd.lab.radio.PdrTable;
import org.jolsrd.lab.scenario.Scenario;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EvaluationTest {
  @TempDir Path folder;

  private Scenario scenario(String name, String text) throws IOException, ConfigException {
    return Scenario.load(Files.writeString(folder.resolve(name), text).toString());
  }

  private static Results run(Scenario scenario, PdrTable table) throws ConfigException {
    return Evaluation.run(List.of(scenario), table, 7, 1, (done, total) -> {});
  }

  @ParameterizedTest
  @ValueSource(strings = {"T1", "T4"})
  void theDefaultIsNearTheOracleAndAheadOfSampleRate(String name) throws ConfigException {
    Results results = run(Scenario.load(name).lasting(150), PdrTable.awgn());
    Function<String, Double> mbps = method -> results.mean(name, 1, method, Results.THROUGHPUT);
    assertThat(mbps.apply("snr_map"))
        .isBetween(0.9 * mbps.apply("oracle"), mbps.apply("genie"))
        .isGreaterThan(mbps.apply("samplerate"));
    assertThat(mbps.apply("minstrel"))
        .as("a baseline at full strength")
        .isGreaterThan(0.75 * mbps.apply("oracle"));
  }

  @Test
  void aPerfectLinkCarriesWhatItsTimingAllowsAndASeedRepeats() throws IOException, ConfigException {
    Scenario near =
        scenario(
            "near.txt",
            "\uFEFFTitle <b>\r\nDURATION 10\r\nnode A\r\nnode b\r\nlink a B 60 # close\r\nflow a b");
    Results results = run(near, PdrTable.awgn());
    // DIFS 50, backoff 150, the frame 254, SIFS 10 and the ACK 34 microseconds.
    for (String method : List.of("snr_map", "paper", "samplerate", "minstrel", "oracle")) {
      assertThat(results.mean("near", 1, method, Results.THROUGHPUT))
          .as(method)
          .isBetween(0.96 * 12_000 / 498, 12_010.0 / 498);
    }
    assertThat(results.json())
        .isEqualTo(run(near, PdrTable.awgn()).json())
        .contains("\"scenario\": \"near\"", "\"ci95\"");
    assertThat(new EvaluationReport(results, List.of(near)).html(""))
        .contains("&lt;b&gt;", "<svg")
        .doesNotContain("src=", "href=");
  }

  @Test
  void twoFastHopsBeatOneSlowInAUsersOwnTopology() throws IOException, ConfigException {
    Results results =
        run(
            scenario(
                "mine.json",
                """
        {"type": "NetworkGraph", "links": [
          {"source": "a", "target": "b", "cost": 1, "properties": {"snr_db": 40}},
          {"source": "b", "target": "c", "cost": 1, "properties": {"snr_db": 40}},
          {"source": "a", "target": "c", "cost": 1, "properties": {"snr_db": 6}}]}
        """),
            PdrTable.awgn());
    assertThat(results.mean("mine", 1, "snr_map", Results.THROUGHPUT))
        .isGreaterThan(results.mean("mine", 1, "etx", Results.THROUGHPUT));
    assertThat(results.mean("mine", 1, "snr_map", "hops")).isGreaterThan(1);
  }

  @Test
  void sectionThreeRanksTheMapFirst() {
    double[] efficiencies = Analytic.efficiencies(10, 100);
    assertThat(efficiencies[Analytic.METHODS.indexOf("snr_map")])
        .isEqualTo(2)
        .isEqualTo(DoubleStream.of(efficiencies).max().orElseThrow());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "node a;nod b|s:2: unknown keyword 'nod'; the nearest is node",
        "node a;flow a b|s:2: no node b has been declared above",
        "node a 1 x|s:1: node needs a y in metres from -100000 to 100000, not 'x'",
        "channel fading=3|s:1: channel has no option fading; it has power",
        "node a;node b|s: a scenario needs a flow",
        "{\"links\": [3]}|s: link 1 must be an object",
        "{;\"links\" 3|s:2: not valid JSON"
      })
  void aBadScenarioNamesItsLineAndCause(String text, String message) {
    assertThatThrownBy(() -> scenario("s", text.replace(';', '\n')))
        .isInstanceOf(ConfigException.class)
        .hasMessageContaining(message);
  }
}
