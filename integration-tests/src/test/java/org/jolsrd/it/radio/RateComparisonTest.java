package org.jolsrd.it.radio;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Prints jolsrd beside minstrel_ht, each on the same SNR trace at the same time. */
@Tag("radio-comparison")
class RateComparisonTest extends OnWifiMachine {
  private static final int RUNS = 3;
  private static final String ROW = "%-28s %-34s %-34s %s%n";
  private static final int WALK_SECONDS = 15;

  @BeforeAll
  void boot() throws IOException {
    vm.boot(System.getProperty("radio.kernel", "default"));
    vm.run("load_radios 2442 && daemon 0 '' && daemon 2 ''");
    awaitDaemons(0, 2);
    System.out.println(
        "Mb/s per second of airtime: mean of jolsrd, of minstrel_ht, and their ratio (range)");
    System.out.printf(ROW, "", "frame by frame", "in full aggregates", "frames lost");
  }

  @ParameterizedTest
  @CsvSource({
    "802.11g, 2442 NOHT, 13.5, 21.5, 30, 4",
    "HT20, 2442 HT20, 15.5, 25.5, 34, 6",
    "HT40, 5180 HT40+, 18.5, 28.5, 37, 8",
    "VHT80, 5180 80MHz, 21.5, 31.5, 43, 10"
  })
  void compare(String name, String channel, double weakDb, double goodDb, int nearDb, int farDb)
      throws IOException {
    vm.run("change_channel " + channel + "; air snr 0 2 30; air snr 3 5 30");
    awaitOutput("on 0 cat /proc/net/jolsrd_rc", "held");
    for (double db : List.of(weakDb, goodDb)) {
      measure(name + " still, " + db + " dB", "snr A B " + db, 10);
    }
    measure(
        name + " walking, " + nearDb + "-" + farDb + " dB",
        "walk A B " + nearDb + " " + farDb + " " + WALK_SECONDS,
        2 * WALK_SECONDS);
  }

  private void measure(String label, String trace, int seconds) throws IOException {
    vm.run("air " + trace.replace("A B", "0 2") + "; air " + trace.replace("A B", "3 5"));
    eventually("a plan", () -> holdsAStation(0));
    during("send 0 2 5 1", "send 3 5 5 1");
    List<Air> runs = new ArrayList<>();
    for (int run = 0; run < RUNS; run++) {
      Air air = during("send 0 2 " + seconds + " 1", "send 3 5 " + seconds + " 1");
      assertThat(air.between(0, 2).deliveredShare()).isGreaterThan(0.9);
      assertThat(air.between(3, 5).frames()).isPositive();
      runs.add(air);
    }
    System.out.printf(
        ROW,
        label,
        figures(runs, Air.Row::airtimeMicros),
        runs.get(0).hasBlockAck() ? figures(runs, Air.Row::aggregatedMicros) : "",
        lost(runs, 0, 2) + " " + lost(runs, 3, 5));
  }

  /** A rate control could save airtime by giving frames up, and this would show it. */
  private static String lost(List<Air> runs, int from, int to) {
    double delivered =
        runs.stream().mapToDouble(air -> air.between(from, to).deliveredShare()).sum() / RUNS;
    return String.format(Locale.ROOT, "%.1f%%", 100 * (1 - delivered));
  }

  private static String figures(List<Air> runs, ToDoubleFunction<Air.Row> micros) {
    ToDoubleFunction<Air> ours = air -> air.between(0, 2).megabitsPerSecondOf(micros);
    ToDoubleFunction<Air> theirs = air -> air.between(3, 5).megabitsPerSecondOf(micros);
    DoubleSummaryStatistics ratio =
        runs.stream()
            .mapToDouble(air -> ours.applyAsDouble(air) / theirs.applyAsDouble(air))
            .summaryStatistics();
    return String.format(
        Locale.ROOT,
        "%6.1f %6.1f  %.2f (%.2f-%.2f)",
        runs.stream().mapToDouble(ours).average().orElseThrow(),
        runs.stream().mapToDouble(theirs).average().orElseThrow(),
        ratio.getAverage(),
        ratio.getMin(),
        ratio.getMax());
  }
}
