package org.jolsrd.lab;

import static java.time.Duration.ofMillis;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jolsrd.daemon.config.ConfigException;
import org.jolsrd.lab.netns.EmulatedRadio;
import org.jolsrd.lab.netns.Host;
import org.jolsrd.lab.netns.Program;
import org.jolsrd.lab.netns.Segment;
import org.jolsrd.lab.netns.Testbed;
import org.jolsrd.lab.netns.Wait;
import org.jolsrd.lab.radio.Channel;
import org.jolsrd.lab.radio.PdrTable;
import org.jolsrd.lab.scenario.Scenario;
import org.jolsrd.lab.sim.VirtualNode;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** olsr-lab up. */
@Command(name = "up", description = "Leaves a scenario running on real daemons, until Ctrl-C.")
final class Up implements Callable<Integer> {
  private static final int MAX_NODES = 16;

  @Parameters(
      paramLabel = "SCENARIO",
      description = "T1 to T7, H1 to H4, R1 to R4, a scenario file or a NetJSON graph.")
  String name = "";

  @Option(
      names = "--port",
      paramLabel = "N",
      description = "The first node's status page, on 127.0.0.1. Default: ${DEFAULT-VALUE}.")
  int port = 8080;

  @Override
  public Integer call() throws ConfigException, IOException {
    Scenario scenario = Scenario.load(name);
    if (scenario.nodes().size() > MAX_NODES) {
      throw new ConfigException(
          name, "up runs at most " + MAX_NODES + " nodes; evaluate simulates more");
    }
    try (Testbed testbed = new Testbed()) {
      try {
        run(scenario, testbed);
      } catch (IOException | UncheckedIOException e) {
        testbed.explain(e);
      }
    }
    return 0;
  }

  private void run(Scenario scenario, Testbed testbed) throws IOException {
    Segment air = testbed.segment();
    List<Host> hosts = new ArrayList<>();
    for (int i = 0; i < scenario.nodes().size(); i++) {
      hosts.add(testbed.host("n" + i));
      air.attach(hosts.get(i), "wlan0", VirtualNode.address(i) + "/32");
    }
    EmulatedRadio radio = EmulatedRadio.start(air, hosts, scenario.radio());
    List<Program> daemons = new ArrayList<>();
    for (int i = 0; i < hosts.size(); i++) {
      daemons.add(hosts.get(i).startJolsrd(config(hosts.get(i), scenario.nodes().get(i).name())));
    }
    System.out.println(scenario.name() + ": " + scenario.title() + "\n");
    for (int i = 0; i < hosts.size(); i++) {
      daemons.get(i).awaitOutput("is running");
      hosts.get(i).publish(1978, port + i);
      System.out.printf(
          "%-10s %-10s http://127.0.0.1:%d/%n  %s %s links%n",
          scenario.nodes().get(i).name(),
          VirtualNode.address(i),
          port + i,
          String.join(" ", hosts.get(i).enter()),
          Testbed.root().resolve("bin/olsrctl"));
    }
    for (Scenario.Flow flow : scenario.flows()) {
      hosts
          .get(flow.from())
          .start(
              "sh",
              "-c",
              "while :; do ping -q -i0.2 -s1400 -w10 "
                  + VirtualNode.address(flow.to())
                  + " >/dev/null 2>&1 || sleep 1; done");
    }
    System.out.println("\nThe mesh is up. Ctrl-C ends it.");
    List<Map<Integer, Channel>> channels = Channel.all(scenario, PdrTable.awgn(), 1);
    for (long startNanos = System.nanoTime();
        daemons.stream().anyMatch(Program::isAlive);
        Wait.pause(ofMillis(500))) {
      for (int a = 0; a < hosts.size(); a++) {
        for (Map.Entry<Integer, Channel> link : channels.get(a).entrySet()) {
          radio.setSnr(
              hosts.get(a),
              hosts.get(link.getKey()),
              link.getValue().meanDb(System.nanoTime() - startNanos));
        }
      }
    }
  }

  private static String config(Host host, String nodeName) {
    return "LoadPlugin \"olsrd_httpinfo.so\" {} LoadPlugin \"olsrd_nameservice.so\" { PlParam \"name\" \""
        + nodeName.replaceAll("[^A-Za-z0-9]", "_")
        + "\""
        + Stream.of("hosts", "services", "macs", "resolv")
            .map(kind -> " PlParam \"" + kind + "-file\" \"\"")
            .collect(joining())
        + " } Interface \"wlan0\" { "
        + EmulatedRadio.configLine(host)
        + " }";
  }
}
