package org.jolsrd.it;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jolsrd.lab.netns.Host;
import org.jolsrd.lab.netns.Program;
import org.jolsrd.olsr.net.Family;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What worked with the released daemon works with this one. */
@Tag("release")
class ReleaseTest extends MeshTest {
  /** Each command of the released olsrctl that only reads, and something that it must show. */
  private static final Map<String, String> COMMANDS =
      Map.of(
          "status", "10.0.0.1",
          "routes", "0.0.0.0/0",
          "path 10.0.0.3", "Next best",
          "links", "21.0",
          "neighbors", "10.0.0.2 (n2)",
          "topology", "10.0.0.3 (n3)",
          "hna", "192.168.3.0/24",
          "interfaces", "absent0",
          "counters", "packets",
          "snr-map 10.0.0.2", "36");

  private static final String PLUGINS =
      """
      LoadPlugin "olsrd_jsoninfo.so" { PlParam "httpheaders" "no" }
      LoadPlugin "olsrd_netjson.so" { PlParam "httpheaders" "no" }
      LoadPlugin "olsrd_httpinfo.so" {}
      """;

  private final Installation released = Installation.released();
  private final Installation current = Installation.current();

  @ParameterizedTest(name = "{0}, keys: {1}")
  @CsvSource({"IPV4, false", "IPV4, true", "IPV6, true"})
  void oldAndNewNodesRelayForEachOther(Family family, boolean keys) throws IOException {
    Mesh mesh = mesh(family, 4).line(false);
    boolean six = family == Family.IPV6;
    String network = six ? "fd10:%d::/48" : "192.168.%d.0/24";
    for (int i = 0; i < 4; i++) {
      Host host = mesh.get(i);
      (i % 2 == 0 ? released : current)
          .start(
              host,
              (six ? "IpVersion 6 Hna6 { " : "Hna4 { ")
                  + network.formatted(i + 1)
                  + " } "
                  + (keys
                      ? AuthenticationTest.keyed(host, "required", "a-shared-secret-key")
                      : ETH0));
    }
    String prefix = six ? "fd00::" : "10.0.0.";
    awaitRoute(mesh.get(0), network.formatted(4), "via " + prefix + "2 ");
    awaitRoute(mesh.get(3), network.formatted(1), "via " + prefix + "3 ");
    awaitPing(mesh.get(0), prefix + "4");
    if (keys) {
      assertThat(
              olsrctl(mesh.get(1), "counters")
                  .getAsJsonObject()
                  .get("authentic_packets")
                  .getAsLong())
          .isPositive();
    }
  }

  @Test
  void theOldExampleFileRoutes() throws IOException {
    Host node = testbed.host("node");
    Host peer = testbed.host("peer");
    testbed.segment().attach(node, "wlan0", "10.0.0.1/24").attach(peer, "eth0", "10.0.0.2/24");
    current.start(node, Files.readString(released.root().resolve("olsrd.conf.example")));
    released.start(peer, ETH0);
    awaitPing(peer, "10.0.0.1");
    eventually("txtinfo", () -> ask(node, 2006, "/lin").contains("10.0.0.2"));
    assertThat(ask(node, 1978, "GET / HTTP/1.0\r\n\r\n")).contains(" 200 ", "<html");
  }

  /** The two daemons take turns on one host, among the same neighbours. */
  @Test
  void theOldOlsrctlAndHookWorkAndNoKeyIsLost() throws IOException {
    Mesh mesh = mesh(Family.IPV4, 3);
    Host node = mesh.get(0);
    testbed.segment().attach(mesh.get(2), "eth1", "10.0.1.3/24");
    Program neighbor = released.start(mesh.get(1), nameservice(mesh.get(1)) + ETH0);
    Path itsFile = mesh.get(1).file("conf");
    released.start(
        mesh.get(2),
        nameservice(mesh.get(2))
            + "SmartGateway yes Hna4 { 0.0.0.0/0 192.168.3.0/24 } Interface \"eth0\" \"eth1\" {}");
    try (FirstHook hook = new FirstHook(node, mesh.air().mac(mesh.get(1)))) {
      String config =
          PLUGINS
              + nameservice(node)
              + "Hna4 { 192.168.1.0/24 } Interface \"absent0\" {} Interface \"eth0\" { "
              + hook.configLine()
              + " LinkQualityMult 10.0.0.9 0.5 }";
      Program old = released.start(node, config);
      awaitEverything(node);
      Set<String> promised = keys(released, node);
      collect("olsrctl monitor ", event(released, node, neighbor, itsFile), promised);
      assertThat(promised)
          .contains(
              "olsrctl path 10.0.0.3 .next_best.hops[].bottleneck boolean",
              "olsrctl doctor [].cure string",
              "olsrctl monitor .reason string",
              "9090 .mid[].aliases[].ipAddress string")
          .hasSizeGreaterThan(400);
      old.terminate();

      current.start(node, config);
      awaitEverything(node);
      Set<String> lost = new TreeSet<>(promised);
      Set<String> ofEvents = new TreeSet<>();
      collect("olsrctl monitor ", event(current, node, neighbor, itsFile), ofEvents);
      lost.removeAll(ofEvents);
      eventuallyPasses(
          () -> {
            lost.removeAll(keys(current, node));
            assertThat(lost).as("keys that are lost").isEmpty();
          });
      for (Map.Entry<String, String> command : COMMANDS.entrySet()) {
        eventuallyPasses(
            () ->
                assertThat(released.olsrctl(node, command.getKey())).contains(command.getValue()));
      }
      assertThat(doctor(released, node, "")).contains("absent0");
      assertThat(event(released, node, neighbor, itsFile)).contains("198.51.100.0/24");
      Files.writeString(node.file("map"), released.olsrctl(node, "snr-map 10.0.0.2 --export"));
      released.olsrctl(node, "snr-map 10.0.0.2 --import " + node.file("map"));
      assertThat(released.olsrctl(node, "reload")).contains("Reloaded.");
      String rate = "(1000|24000|36000|48000)";
      assertThat(hook.orders())
          .filteredOn(order -> order.startsWith("rate "))
          .isNotEmpty()
          .allSatisfy(
              order ->
                  assertThat(order)
                      .startsWith("rate " + mesh.air().mac(mesh.get(1)) + " ")
                      .containsPattern(" rate=" + rate + "( |$)")
                      .doesNotContainPattern("(fallback|adjacent)=[\\d,]*[^\\d, ]"));
      assertThat(released.olsrctl(node, "restart")).contains("Restarting.");
    }
  }

  private static String nameservice(Host host) {
    StringBuilder files = new StringBuilder();
    for (String kind : List.of("hosts", "services", "macs", "resolv")) {
      files.append("PlParam \"%s-file\" \"%s\" ".formatted(kind, host.file(kind)));
    }
    return "LoadPlugin \"olsrd_nameservice.so\" { PlParam \"name\" \"%s\" PlParam \"interval\" \"1\" %s}\n"
        .formatted(host, files);
  }

  /** Waits until every table has something in it. */
  private static void awaitEverything(Host node) throws IOException {
    awaitLink(node, "10.0.0.2", "snr_db", "21.0");
    awaitLink(node, "10.0.0.2", "neighbor_name", "\"n2\"");
    awaitLink(node, "10.0.0.3", "neighbor_name", "\"n3\"");
    awaitRoute(node, "10.0.1.3", "via");
    awaitRoute(node, "default", "via");
    eventually(
        "a second path",
        () -> query(node, "path 10.0.0.3").getAsJsonObject().get("next_best").isJsonObject());
  }

  /** Each JSON key with the type of its value, and each metric, after the name of its source. */
  private static Set<String> keys(Installation version, Host node) throws IOException {
    Set<String> keys = new TreeSet<>();
    for (String command : COMMANDS.keySet()) {
      collect("olsrctl " + command + " ", version.olsrctl(node, command + " --json"), keys);
    }
    collect("olsrctl doctor ", doctor(version, node, " --json"), keys);
    collect("9090 ", ask(node, 9090, "/all"), keys);
    collect("2005 ", ask(node, 2005, "/NetworkCollection"), keys);
    ask(node, 1978, "GET /metrics HTTP/1.0\r\n\r\n")
        .lines()
        .filter(line -> line.startsWith("# TYPE "))
        .forEach(keys::add);
    return keys;
  }

  private static void collect(String source, String json, Set<String> keys) {
    collect(source, JsonParser.parseString(json), keys);
  }

  private static void collect(String path, JsonElement value, Set<String> keys) {
    keys.add(path);
    if (value.isJsonObject()) {
      value.getAsJsonObject().asMap().forEach((key, each) -> collect(path + "." + key, each, keys));
    } else if (value.isJsonArray()) {
      value.getAsJsonArray().forEach(each -> collect(path + "[]", each, keys));
    } else if (value.isJsonPrimitive()) {
      boolean isNumber = value.getAsJsonPrimitive().isNumber();
      boolean isString = value.getAsJsonPrimitive().isString();
      keys.add(path + (isNumber ? " number" : isString ? " string" : " boolean"));
    }
  }

  /** The interface that is absent gives it something to find. */
  private static String doctor(Installation version, Host node, String flags) throws IOException {
    try (Program doctor = version.startOlsrctl(node, "doctor" + flags)) {
      assertThat(doctor.awaitExit()).isEqualTo(1);
      return doctor.output();
    }
  }

  /** A line of the monitor about a network, which a neighbour offers and withdraws until then. */
  private static String event(Installation version, Host node, Program neighbor, Path itsFile)
      throws IOException {
    String config = Files.readString(itsFile);
    String network = "198.51.100.0/24";
    try (Program monitor = version.startOlsrctl(node, "monitor --json")) {
      eventually(
          "an event",
          () -> {
            Files.writeString(itsFile, config + "Hna4 { " + network + " }");
            neighbor.signal("HUP");
            awaitRoute(node, network, "via");
            Files.writeString(itsFile, config);
            neighbor.signal("HUP");
            awaitNoRoute(node, network);
            return monitor.output().contains(network);
          });
      return monitor
          .output()
          .lines()
          .filter(line -> line.contains(network))
          .findFirst()
          .orElseThrow();
    }
  }
}
