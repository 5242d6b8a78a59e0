package org.jolsrd.lab;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.jolsrd.olsr.Nanos.SECOND;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.PrintStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.BooleanSupplier;
import java.util.regex.Pattern;
import org.jolsrd.lab.netns.EmulatedRadio;
import org.jolsrd.lab.netns.Host;
import org.jolsrd.lab.netns.Program;
import org.jolsrd.lab.netns.Segment;
import org.jolsrd.lab.netns.Testbed;
import org.jolsrd.lab.netns.Wait;

/** Five real daemons on an emulated radio. One walks away from the base, and comes back. */
final class Demo {
  private static final List<String> NAMES = List.of("base", "relay", "roof", "shed", "walker");
  private static final double[] METRES = {0, 30, -20, -50, 0};
  private static final double NEAR_METRES = 10;
  private static final double FAR_METRES = 60;
  private static final double STEP_METRES = 2.5;
  private static final Duration STEP = ofMillis(600);
  private static final Duration PATIENCE = ofSeconds(60);
  private static final String BASE = "10.0.0.1";
  private static final String RELAY = "10.0.0.2";
  private static final String ROW = "%5s  %5s  %6s  %8s  %6s  %-34s  %s%n";
  private static final Pattern REPLY = Pattern.compile("icmp_seq=(\\d+) ttl=(\\d+)");

  private final PrintStream out;
  private final List<Host> hosts = new ArrayList<>();
  private final Host base;
  private final Host walker;
  private final EmulatedRadio radio;
  private final long startNanos = System.nanoTime();
  private double walkerMetres;
  private String lastRow = "";

  Demo(Testbed testbed, PrintStream out) throws IOException {
    this.out = out;
    Segment air = testbed.segment();
    for (String name : NAMES) {
      hosts.add(testbed.host(name));
      air.attach(hosts.get(hosts.size() - 1), "wlan0", "10.0.0." + hosts.size() + "/32");
    }
    base = hosts.get(0);
    walker = hosts.get(4);
    radio = EmulatedRadio.start(air, hosts);
  }

  /** Throws if the story does not hold. */
  void run() throws IOException {
    out.println(
        """
        Five jolsrd processes in network namespaces, on an emulated radio:

            shed        roof      base       relay       walker goes
            -50 m       -20 m     0 m        30 m        from 10 m to 60 m and back
            10.0.0.4    10.0.0.3  10.0.0.1   10.0.0.2    10.0.0.5

        The walker pings the base. SNR, rate and cost are those of their direct link.
        """);
    place(NEAR_METRES);
    for (Host host : hosts) {
      host.startJolsrd("Interface \"wlan0\" { " + EmulatedRadio.configLine(host) + " }");
    }
    Wait.until(
        "routes across the mesh", PATIENCE, () -> walker.pings("10.0.0.4") && walker.pings(BASE));
    Program ping = walker.start("ping", "-n", "-i0.2", "-s1400", "-w600", BASE);
    out.printf(ROW, "time", "at", "SNR", "rate", "cost", "walker's kernel route", "ping");
    await("a fast direct route", ping, BASE, () -> radio.rate(walker, base).mbps() == 54);
    walk(FAR_METRES, ping);
    await(
        "a route through the relay",
        ping,
        RELAY,
        () ->
            radio.rate(walker, base).mbps() <= 12 && radio.rate(walker, hosts.get(1)).mbps() >= 36);
    out.printf(
        "       The direct link loses %.1f%% of its broadcasts, so olsrd would keep it; but it runs"
            + " at %s Mb/s, and each hop of the detour at %s.%n",
        100 * radio.broadcastLoss(walker, base),
        radio.rate(walker, base),
        radio.rate(walker, hosts.get(1)));
    walk(NEAR_METRES, ping);
    await("the direct route again", ping, BASE, () -> radio.rate(walker, base).mbps() == 54);
    ping.signal("INT");
    ping.awaitExit();
    out.println("\nTraffic left the slow link for two fast hops, and came back.");
    ping.output()
        .lines()
        .filter(line -> line.contains("packets transmitted"))
        .forEach(out::println);
  }

  private void walk(double toMetres, Program ping) throws IOException {
    while (walkerMetres != toMetres) {
      place(walkerMetres + Math.copySign(STEP_METRES, toMetres - walkerMetres));
      Wait.pause(STEP);
      show(ping);
    }
  }

  private void place(double metres) {
    walkerMetres = metres;
    for (int a = 0; a < hosts.size(); a++) {
      for (int b = 0; b < a; b++) {
        double distance = Math.abs((hosts.get(a) == walker ? metres : METRES[a]) - METRES[b]);
        radio.setSnr(hosts.get(a), hosts.get(b), 79 - 40 * Math.log10(Math.max(3, distance)));
      }
    }
  }

  /** Waits until the kernel's route, the replies' TTL and the rates on the air all agree. */
  private void await(String what, Program ping, String nextHop, BooleanSupplier rates)
      throws IOException {
    Wait.until(
        what,
        PATIENCE,
        () ->
            show(ping)
                && walker.route(BASE).contains("via " + nextHop + " ")
                && replyHops(ping) == (nextHop.equals(BASE) ? 1 : 2)
                && rates.getAsBoolean());
  }

  /** Prints a row if anything changed, and tells whether the direct link is usable. */
  private boolean show(Program ping) throws IOException {
    JsonObject link =
        JsonParser.parseString(walker.olsrctl("links", "--json")).getAsJsonArray().asList().stream()
            .map(JsonElement::getAsJsonObject)
            .filter(each -> each.get("remote").getAsString().equals(BASE))
            .findAny()
            .orElseGet(JsonObject::new);
    int hops = replyHops(ping);
    Object[] cells = {
      "",
      Math.round(walkerMetres) + " m",
      number(link, "snr_db", "%.0f dB"),
      number(link, "rate_mbps", "%.0f Mb/s"),
      number(link, "cost", "%.2f"),
      walker.route(BASE).replace(" metric 2 onlink", ""),
      hops == 0 ? "no reply yet" : "replies over " + hops + (hops == 1 ? " hop" : " hops")
    };
    if (!Arrays.toString(cells).equals(lastRow)) {
      lastRow = Arrays.toString(cells);
      cells[0] = (System.nanoTime() - startNanos) / SECOND + " s";
      out.printf(ROW, cells);
    }
    return !cells[4].equals("-");
  }

  private static String number(JsonObject object, String key, String format) {
    return object.has(key) && !object.get(key).isJsonNull()
        ? String.format(Locale.ROOT, format, object.get(key).getAsDouble())
        : "-";
  }

  private static int replyHops(Program ping) {
    return REPLY
        .matcher(ping.output())
        .results()
        .reduce((earlier, later) -> later)
        .map(reply -> 65 - Integer.parseInt(reply.group(2)))
        .orElse(0);
  }
}
