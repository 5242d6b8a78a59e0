package org.jolsrd.lab.eval;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jolsrd.daemon.config.ConfigException;
import org.jolsrd.lab.baseline.internal.PlannedChain;
import org.jolsrd.lab.radio.PdrTable;
import org.jolsrd.lab.radio.internal.HtPhy;
import org.jolsrd.lab.scenario.Scenario;
import org.jolsrd.lab.sim.Method;
import org.jolsrd.lab.sim.Simulation;
import org.jolsrd.lqe.Rate;
import org.jolsrd.rate.hook.RatePlan;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HtEvaluationTest {
  private static final Method ORACLE = Methods.HT_RATES.get(2);

  @TempDir Path folder;

  private Scenario scenario(String lines) throws IOException, ConfigException {
    return Scenario.load(
        Files.writeString(folder.resolve("s"), lines.replace(';', '\n')).toString());
  }

  private Scenario link(String radio, double snrDb) throws IOException, ConfigException {
    return scenario(
        "radio " + radio + ";duration 10;node a;node b;link a b " + snrDb + ";flow a b");
  }

  private static double mbps(Scenario scenario, Method method, PdrTable table) {
    return Simulation.run(new Simulation.Setup(scenario, method, 1, false, 0, null), table, 7)
        .throughputMbps();
  }

  private static Method fixed(Rate rate, Rate... fallback) {
    return Method.driver(
        rate.toString(),
        (channel, random) -> {
          PlannedChain chain = new PlannedChain(channel.phy());
          chain.follow(new RatePlan(rate, 1, List.of(fallback), List.of()));
          return chain;
        });
  }

  @Test
  void aPerfectLinkCarriesWhatItsAggregatesAllow() throws IOException, ConfigException {
    Scenario near = link("vht80-mcs9x2-sgi", 90);
    assertThat(mbps(near, ORACLE, PdrTable.awgn()))
        .as("64 frames in 1118.5 microseconds")
        .isCloseTo(64 * 12_000 / 1118.5, withinPercentage(0.5));
    assertThat(
            mbps(
                near,
                fixed(Rate.named("VHT80-MCS9x2-SGI"), Rate.named("VHT20-MCS0x1")),
                PdrTable.awgn()))
        .as("a slow last resort leaves two frames in 234.5 microseconds")
        .isCloseTo(2 * 12_000 / 234.5, withinPercentage(0.5));
  }

  @ParameterizedTest
  @ValueSource(ints = {10, 22, 34})
  void noFixedRateBeatsTheOracle(int snrDb) throws IOException, ConfigException {
    Scenario link = link("HT40-MCS15", snrDb);
    PdrTable card = PdrTable.awgn().onCard(snrDb, 6);
    double oracle = mbps(link, ORACLE, card);
    for (Rate rate :
        new HtPhy(new Scenario.Radio(Rate.named("HT40-MCS15"), 2)).capabilities().rates()) {
      assertThat(mbps(link, fixed(rate), card)).as("%s", rate).isLessThan(1.03 * oracle);
    }
  }

  @ParameterizedTest
  @CsvSource({"H1,0", "H3,0", "H4,0", "H2,6"})
  void theDefaultIsNearTheOracleAndAheadOfMinstrelHt(String name, double marginDb)
      throws ConfigException {
    Results results =
        Evaluation.run(
            List.of(Scenario.load(name).lasting(60)),
            PdrTable.awgn(),
            marginDb,
            7,
            1,
            (done, total) -> {});
    ToDoubleFunction<String> mbps = method -> results.mean(name, 1, method, Results.THROUGHPUT);
    double oracle = mbps.applyAsDouble("oracle");
    assertThat(mbps.applyAsDouble("snr_map"))
        .isBetween(0.88 * oracle, 1.02 * oracle)
        .isGreaterThan(mbps.applyAsDouble("minstrel_ht"));
    assertThat(mbps.applyAsDouble("minstrel_ht"))
        .as("a baseline at full strength")
        .isGreaterThan(0.75 * oracle);
  }

  @Test
  void twoFastHopsBeatOneThatIsFasterThanTheDefaultReferenceRate()
      throws IOException, ConfigException {
    Scenario triangle =
        scenario(
            "radio VHT80-MCS9x2-SGI;duration 15;node a;node b;node c;link a b 55;link b c 55;link a c 20;flow a c");
    Results results = Evaluation.run(List.of(triangle), PdrTable.awgn(), 7, 1, (done, total) -> {});
    for (String method : List.of("snr_map", "observing")) {
      assertThat(results.mean("s", 1, method, "hops")).as(method).isGreaterThan(1.9);
      assertThat(results.mean("s", 1, method, Results.THROUGHPUT))
          .as("%s: the two hops share the air", method)
          .isBetween(
              1.5 * results.mean("s", 1, "etx", Results.THROUGHPUT), 64 * 12_000 / 1118.5 / 2);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "radio|s:1: radio needs its fastest rate",
        "radio 802.11n|s:1: radio needs its fastest rate, such as HT40-MCS15-SGI or VHT80-MCS9x2, not '802.11n'",
        "radio VHT160-MCS9x2|s:1: only HT and VHT are simulated, with up to 80 MHz",
        "radio HT20-MCS7;compare remedies|s: with a radio line, only rates and routes are compared",
        "radio HT20-MCS7;interferer 0 0 channels=2|s: with a radio line, an interferer needs channels=0"
      })
  void aBadRadioNamesItsCause(String lines, String message) {
    assertThatThrownBy(() -> scenario(lines + ";node a;node b;flow a b"))
        .isInstanceOf(ConfigException.class)
        .hasMessageContaining(message);
  }
}
