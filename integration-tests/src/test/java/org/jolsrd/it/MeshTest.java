package org.jolsrd.it;

import static java.time.Duration.ofSeconds;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jolsrd.lab.netns.Host;
import org.jolsrd.lab.netns.Program;
import org.jolsrd.lab.netns.Segment;
import org.jolsrd.lab.netns.Testbed;
import org.jolsrd.lab.netns.Wait;
import org.jolsrd.olsr.net.Family;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.extension.TestExecutionExceptionHandler;
import org.opentest4j.TestAbortedException;

/** Gives each test its own namespaces, and adds the daemons' logs to a failure. */
abstract class MeshTest {
  /** Only failures wait this long, so it is generous enough for a loaded machine. */
  static final Duration PATIENCE = ofSeconds(90);

  static final String ETH0 = "\nInterface \"eth0\" {}\n";
  static final String TXTINFO =
      "\nLoadPlugin \"olsrd_txtinfo.so.1.1\" { PlParam \"cachetimeout\" \"0\" }\n";

  Testbed testbed;

  @RegisterExtension
  final TestExecutionExceptionHandler addLogs =
      (context, failure) -> {
        if (failure instanceof TestAbortedException) {
          throw failure;
        }
        throw new AssertionError(failure.getMessage() + "\n" + testbed.logs(), failure);
      };

  @BeforeEach
  void openTestbed() throws IOException {
    testbed = new Testbed();
  }

  @AfterEach
  void closeTestbed() {
    testbed.close();
  }

  /** Hosts on one segment, where host i has the address 10.0.0.(i+1) or fd00::(i+1) on eth0. */
  record Mesh(Segment air, List<Host> hosts) {
    Host get(int index) {
      return hosts.get(index);
    }

    /** Leaves each host only the ones beside it; in a ring, the ends are beside each other. */
    Mesh line(boolean ring) throws IOException {
      for (int a = 0; a < hosts.size(); a++) {
        for (int b = a + 2; b < hosts.size(); b++) {
          if (!ring || b - a != hosts.size() - 1) {
            air.cut(get(a), get(b));
          }
        }
      }
      return this;
    }

    List<Program> startAll(String config) throws IOException {
      List<Program> daemons = new ArrayList<>();
      for (Host host : hosts) {
        daemons.add(host.startJolsrd(config));
      }
      return daemons;
    }
  }

  Mesh mesh(Family family, int size) throws IOException {
    Mesh mesh = new Mesh(testbed.segment(), new ArrayList<>());
    for (int i = 1; i <= size; i++) {
      mesh.hosts.add(testbed.host("n" + i));
      mesh.air.attach(
          mesh.get(i - 1),
          "eth0",
          family == Family.IPV4 ? "10.0.0." + i + "/24" : "fd00::" + i + "/64");
    }
    return mesh;
  }

  Mesh chain(int size) throws IOException {
    return mesh(Family.IPV4, size).line(false);
  }

  static void eventually(String what, Wait.Condition condition) throws IOException {
    Wait.until(what, PATIENCE, condition);
  }

  /** Assertions that may take a while to come true. */
  interface Check {
    void run() throws IOException;
  }

  static void eventuallyPasses(Check check) throws IOException {
    List<Throwable> failures = new ArrayList<>(List.of(new AssertionError()));
    try {
      eventually(
          "a check to pass",
          () -> {
            try {
              check.run();
              return true;
            } catch (AssertionError | IOException e) {
              failures.set(0, e);
              return false;
            }
          });
    } catch (IOException e) {
      throw new AssertionError(failures.get(0).getMessage(), failures.get(0));
    }
  }

  static long counter(Host host, String name) throws IOException {
    return query(host, "counters").getAsJsonObject().get(name).getAsLong();
  }

  /** Asks the control socket without the cost of starting olsrctl, for use in loops. */
  static JsonElement query(Host host, String command) throws IOException {
    return JsonParser.parseString(
        host.shell(
            "echo "
                + command
                + " | socat -t20 - ABSTRACT-CONNECT:jolsrd-ipv4,retry=300,interval=0.1"));
  }

  static String doctor(Host host) throws IOException {
    return host.shell(olsrctl() + " doctor || true");
  }

  static String olsrctl() {
    return Testbed.root().resolve("bin/olsrctl").toString();
  }

  static void awaitRoute(Host host, String destination, String text) throws IOException {
    eventually(
        host + "'s route to " + destination + " to have '" + text + "'",
        () -> host.route(destination).contains(text));
  }

  static void awaitNoRoute(Host host, String destination) throws IOException {
    eventually(
        host + "'s route to " + destination + " to go", () -> host.route(destination).isEmpty());
  }

  /** Waits for the route first: a ping before it would leave a failed ARP entry behind. */
  static void awaitPing(Host host, String address) throws IOException {
    awaitRoute(host, address, address);
    eventually(host + " to reach " + address, () -> host.pings(address));
  }

  /** Sends bytes to a TCP port of a host's loopback, and returns the answer. */
  static String ask(Host host, int port, String request) throws IOException {
    return host.run(
        "sh",
        "-c",
        "printf %s \"$0\" | socat -t20 - TCP:127.0.0.1:" + port + ",retry=100,interval=0.2",
        request);
  }

  static JsonElement olsrctl(Host host, String... arguments) throws IOException {
    return JsonParser.parseString(
        host.olsrctl(
            Stream.concat(Stream.of(arguments), Stream.of("--json")).toArray(String[]::new)));
  }

  /** A host's link to a neighbour as olsrctl shows it; empty if there is none. */
  static JsonObject link(Host host, String remote) throws IOException {
    return query(host, "links").getAsJsonArray().asList().stream()
        .map(JsonElement::getAsJsonObject)
        .filter(link -> link.get("remote").getAsString().equals(remote))
        .findAny()
        .orElseGet(JsonObject::new);
  }

  static void awaitLink(Host host, String remote, String key, String json) throws IOException {
    eventually(
        host + "'s link to " + remote + " to have " + key + " " + json,
        () -> String.valueOf(link(host, remote).get(key)).equals(json));
  }

  static Program started(Program daemon) throws IOException {
    daemon.awaitOutput("is running");
    return daemon;
  }

  static String jolsrd() {
    return Testbed.root().resolve("bin/jolsrd").toString();
  }
}
