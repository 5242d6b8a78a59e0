package org.jolsrd.lab.eval;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jolsrd.daemon.util.Text;
import org.jolsrd.lab.baseline.Minstrel;
import org.jolsrd.lab.baseline.Oracle;
import org.jolsrd.lab.baseline.SampleRate;
import org.jolsrd.lab.baseline.internal.HtOracle;
import org.jolsrd.lab.baseline.internal.MinstrelHt;
import org.jolsrd.lab.radio.internal.HtPhy;
import org.jolsrd.lab.scenario.Scenario;
import org.jolsrd.lab.sim.Method;
import org.jolsrd.lqe.Remedy;

/** The contestants of each comparison. */
final class Methods {
  static final String PAPER_CONFIG = "RateAlgorithm \"paper\"";
  static final List<String> SMOOTHINGS = List.of("0", "0.05", "0.1", "0.2", "0.3", "0.5", "0.9");

  static final Method DEFAULT = Method.jolsrd("snr_map", "", "");
  static final Method PAPER = Method.jolsrd("paper", PAPER_CONFIG, "");
  static final Method BOOTSTRAP = Method.jolsrd("bootstrap", PAPER_CONFIG, "SnrMapBootstrap yes");
  static final Method FROZEN = smoothed("0");
  static final Method ORACLE = oracle("oracle", Oracle.Sight.MEAN);
  static final Method ONE_SIZE_ORACLE = oracle("oracle_one_size", Oracle.Sight.MEAN_ONE_SIZE);

  private static final String ETX = "LinkQualityAlgorithm \"etx_ff\"";
  private static final String HOP_COUNT = "LinkQualityLevel 0 UseHysteresis yes";

  static final List<Method> RATES =
      List.of(
          DEFAULT,
          PAPER,
          Method.driver("samplerate", (channel, random) -> new SampleRate(random)),
          Method.driver("minstrel", (channel, random) -> new Minstrel(random)),
          ORACLE,
          oracle("genie", Oracle.Sight.FADE));

  static final List<Method> ROUTES =
      List.of(
          DEFAULT,
          PAPER,
          Method.overSampleRate("ett", "", true),
          Method.overSampleRate("etx", ETX, false),
          Method.overSampleRate("hop_count", HOP_COUNT, false));

  static final List<Method> HT_RATES =
      List.of(
          DEFAULT,
          overMinstrelHt("minstrel_ht", "", false),
          Method.driver(
              "oracle", (channel, random) -> new HtOracle(channel, (HtPhy) channel.phy())));

  private Methods() {}

  static List<Method> rates(Scenario scenario) {
    return scenario.radio() == null ? RATES : HT_RATES;
  }

  static List<Method> routes(Scenario scenario) {
    Scenario.Radio radio = scenario.radio();
    return radio == null ? ROUTES : htRoutes((long) Math.ceil(radio.fastest().mbps()));
  }

  /** The reference rate is the cards' fastest, as their owner is told to set it. */
  static List<Method> htRoutes(long referenceMbps) {
    String reference = "ReferenceRate " + referenceMbps;
    return List.of(
        Method.jolsrd("snr_map", reference, ""),
        Method.jolsrd("reference_54", "", ""),
        overMinstrelHt("observing", reference, true),
        overMinstrelHt("etx", ETX, false),
        overMinstrelHt("hop_count", HOP_COUNT, false));
  }

  private static Method overMinstrelHt(String name, String global, boolean reportsDriver) {
    return new Method(
        name,
        global,
        "",
        UnaryOperator.identity(),
        (channel, random) -> new MinstrelHt((HtPhy) channel.phy(), random),
        reportsDriver);
  }

  private static Method oracle(String name, Oracle.Sight sight) {
    return Method.driver(name, (channel, random) -> new Oracle(channel, sight));
  }

  static Method smoothed(String smoothing) {
    return Method.jolsrd("paper_a" + smoothing, PAPER_CONFIG + " SnrMapSmoothing " + smoothing, "");
  }

  /** The default with each remedy switched the other way, with none, and with broadcast probes. */
  static List<Method> remedies() {
    List<Method> methods = new ArrayList<>(List.of(DEFAULT));
    for (Remedy remedy : Remedy.values()) {
      Set<Remedy> others = EnumSet.copyOf(Remedy.KEPT);
      boolean added = others.add(remedy) || !others.remove(remedy);
      methods.add(Method.withRemedies((added ? "with_" : "without_") + Text.lower(remedy), others));
    }
    methods.add(Method.withRemedies("without_any", Set.of()));
    methods.add(Method.jolsrd("with_broadcasts", "", "Accuracy \"high\""));
    return methods;
  }
}
