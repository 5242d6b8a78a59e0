package org.jolsrd.it.radio;

import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Predicate;
import org.jolsrd.lab.netns.Wait;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.extension.TestExecutionExceptionHandler;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.api.parallel.ResourceLock;

/**
 * Tests that one boot serves in order, judged by what the medium carries. Our module drives radios
 * 0 to 2, and minstrel_ht radios 3 to 5; node n has 10.0.0.(n+1).
 */
@Execution(ExecutionMode.SAME_THREAD)
@ResourceLock("the processors, of which one machine needs two")
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
abstract class OnWifiMachine {
  static final String SANITIZED =
      "JOLSRD_JAVA_OPTS=\"-Djolsrd.hook=$ROOT/native/target/jolsrd-hook-sanitized\" ";

  final WifiMachine vm = new WifiMachine();

  @RegisterExtension
  final TestExecutionExceptionHandler addLogs =
      (context, failure) -> {
        throw new AssertionError(
            failure.getMessage() + "\n" + vm.run("tail -n 25 /tmp/*.log; dmesg | tail"), failure);
      };

  @AfterAll
  void halt() {
    vm.close();
  }

  static void eventually(String what, Wait.Condition condition) throws IOException {
    Wait.until(what, ofMinutes(2), condition);
  }

  void awaitOutput(String command, String text) throws IOException {
    eventually(
        command + " to print " + text,
        () -> vm.run("sleep 0.3; " + command + " || true").contains(text));
  }

  /** Starting takes far longer than anything that follows, above all on a busy host. */
  void awaitDaemons(int... nodes) throws IOException {
    for (int node : nodes) {
      Wait.until(
          "daemon " + node + " to read its radio",
          ofMinutes(6),
          () -> vm.succeeds("sleep 1; grep 'radio mode' /tmp/" + node + ".log"));
    }
  }

  /** Runs commands side by side, and returns what they put on the air. */
  Air during(String... commands) throws IOException {
    return Air.parse(
        vm.run("air tally >/dev/null; (" + String.join(" & ", commands) + " & wait); air tally"));
  }

  /** Repeats a command until what it sends from one radio to another passes a test. */
  void awaitAir(String what, String command, int from, int to, Predicate<Air> test)
      throws IOException {
    AtomicReference<Air> last = new AtomicReference<>();
    try {
      eventually(
          from + " to send to " + to + " " + what,
          () -> {
            Air air = during(command).between(from, to);
            last.set(air);
            return test.test(air);
          });
    } catch (IOException e) {
      throw new IOException(e.getMessage() + "; the last was " + last, e);
    }
  }

  void awaitTraffic(String what, int from, int to, Predicate<Air> test) throws IOException {
    awaitAir(what, "send " + from + " " + to + " 2 1", from, to, test);
  }

  /** Waits for aggregation, and for most frames to go at rates of one kind and range. */
  void awaitNamedRates(int from, int to, String kind, double minMbps, double maxMbps)
      throws IOException {
    awaitTraffic(
        "at " + kind + " rates of " + minMbps + " to " + maxMbps + " Mb/s",
        from,
        to,
        air ->
            air.hasBlockAck()
                && air.deliveredShare() > 0.95
                && air.share(
                        row ->
                            row.rate().startsWith(kind)
                                && row.mbps() >= minMbps
                                && row.mbps() <= maxMbps)
                    > 0.7);
  }

  /** Whether the module holds a plan for some station of a node. */
  boolean holdsAStation(int node) throws IOException {
    return vm.succeeds("on " + node + " grep -w held /proc/net/jolsrd_rc");
  }

  /** The access point's best rate is 144 Mb/s. */
  void awaitAccessPointAtFullSpeed() throws IOException {
    awaitAir(
        "at 130 Mb/s or more",
        "send_to 0 10.0.1.8 2 1",
        6,
        7,
        air -> air.hasBlockAck() && air.share(row -> row.mbps() >= 130) > 0.7);
  }

  void unloadWithoutComplaint() throws IOException {
    // hwsim takes every station for 20 MHz wide, and warns of that on a narrow channel.
    assertThat(
            vm.run("rmmod mac80211_hwsim jolsrd_rc; dmesg --color=never; cat /tmp/*.log").lines())
        .filteredOn(line -> !line.matches(".*WARNING:.* mac80211_hwsim_sta_rc_update.*"))
        .noneMatch(line -> line.matches(".*(WARNING:|BUG:|Oops|Sanitizer|runtime error).*"));
  }
}
