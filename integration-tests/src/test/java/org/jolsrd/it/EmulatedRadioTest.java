package org.jolsrd.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.jolsrd.lab.netns.EmulatedRadio;
import org.jolsrd.lab.netns.EmulatedRadio.HookState;
import org.jolsrd.lab.netns.Host;
import org.jolsrd.lab.netns.Program;
import org.jolsrd.lab.netns.Testbed;
import org.jolsrd.lab.netns.Wait;
import org.jolsrd.lab.scenario.Scenario;
import org.jolsrd.lqe.Rate;
import org.jolsrd.olsr.net.Family;
import org.junit.jupiter.api.Test;

class EmulatedRadioTest extends MeshTest {
  /**
   * Three hosts: the outer two share a slow link without loss, and have fast ones to the middle.
   */
  static EmulatedRadio triangle(Mesh mesh) throws IOException {
    EmulatedRadio radio = EmulatedRadio.start(mesh.air(), mesh.hosts());
    radio.setSnr(mesh.get(0), mesh.get(2), 6);
    radio.setSnr(mesh.get(0), mesh.get(1), 30);
    radio.setSnr(mesh.get(1), mesh.get(2), 30);
    return radio;
  }

  static Program startOnRadio(Host host) throws IOException {
    return host.startJolsrd("Interface \"eth0\" { " + EmulatedRadio.configLine(host) + " }");
  }

  @Test
  void routingGoesOnWhileTheHookIsAbsentDeadOrStale() throws IOException {
    Mesh mesh = mesh(Family.IPV4, 3);
    EmulatedRadio radio = triangle(mesh);
    for (Host host : mesh.hosts()) {
      radio.setHook(host, HookState.DEAD);
      startOnRadio(host);
    }
    awaitPing(mesh.get(0), "10.0.0.3");
    for (HookState failure : List.of(HookState.FROZEN, HookState.DEAD)) {
      for (Host host : mesh.hosts()) {
        radio.setHook(host, HookState.RUNNING);
      }
      awaitLink(mesh.get(0), "10.0.0.3", "snr_db", "6.0");
      awaitRoute(mesh.get(0), "10.0.0.3", "via 10.0.0.2");
      for (Host host : mesh.hosts()) {
        radio.setHook(host, failure);
      }
      awaitLink(mesh.get(0), "10.0.0.3", "snr_db", "null");
      awaitRoute(mesh.get(0), "10.0.0.3", "via 10.0.0.3");
      awaitPing(mesh.get(0), "10.0.0.3");
    }
  }

  @Test
  void onlyANodeWithARadioLoadsTheSocketLibrary() throws IOException {
    Mesh mesh = mesh(Family.IPV4, 2);
    EmulatedRadio.start(mesh.air(), mesh.hosts()).setSnr(mesh.get(0), mesh.get(1), 20);
    startNotingClasses(
        mesh.get(0), "Interface \"eth0\" { " + EmulatedRadio.configLine(mesh.get(0)) + " }");
    startNotingClasses(mesh.get(1), ETH0);
    awaitLink(mesh.get(0), "10.0.0.2", "snr_db", "20.0");
    awaitPing(mesh.get(1), "10.0.0.1");

    assertThat(mesh.get(0).file("classes"))
        .content()
        .contains(" jnr.unixsocket.UnixSocketChannel ")
        .doesNotContain(" org.objectweb.asm.ClassWriter ");
    assertThat(mesh.get(1).file("classes")).content().doesNotContain(" jnr.");
  }

  private static void startNotingClasses(Host host, String config) throws IOException {
    host.start(
        "env",
        "JOLSRD_JAVA_OPTS=-Xlog:class+load:file=" + host.file("classes"),
        jolsrd(),
        "-f",
        host.configure(config).toString(),
        "-nofork");
  }

  @Test
  void realTrafficTeachesTheMapWhereTheUniversalOneIsWrong() throws IOException {
    Mesh mesh = mesh(Family.IPV4, 2);
    EmulatedRadio radio = EmulatedRadio.start(mesh.air(), mesh.hosts());
    // The universal map expects most frames to pass at 9 Mb/s here; a tenth do.
    radio.setSnr(mesh.get(0), mesh.get(1), 6);
    for (Host host : mesh.hosts()) {
      startOnRadio(host);
    }
    awaitPing(mesh.get(0), "10.0.0.2");
    eventually("9 Mb/s", () -> radio.rate(mesh.get(0), mesh.get(1)).mbps() == 9);
    mesh.get(0).start("ping", "-q", "-i0.02", "-s1400", "-w90", "10.0.0.2");
    eventually(
        "6 Mb/s, and a sample at a rate that no chain had",
        () ->
            radio.rate(mesh.get(0), mesh.get(1)).mbps() == 6
                && radio.counts(mesh.get(0), mesh.get(1)).keySet().stream()
                    .anyMatch(rate -> rate.mbps() > 9));
  }

  @Test
  void vhtCardsGetTheirOwnRatesAndLearnThatTwoStreamsFail() throws IOException {
    Mesh mesh = mesh(Family.IPV4, 2);
    Host sender = mesh.get(0);
    Host receiver = mesh.get(1);
    EmulatedRadio radio =
        EmulatedRadio.start(
            mesh.air(), mesh.hosts(), new Scenario.Radio(Rate.named("VHT80-MCS9x2-SGI"), 40));
    radio.setSnr(sender, receiver, 45);
    for (Host host : mesh.hosts()) {
      startOnRadio(host);
    }
    awaitPing(sender, "10.0.0.2");
    eventually("two streams on the idle link", () -> radio.rate(sender, receiver).streams() == 2);
    sender.start("ping", "-q", "-i0.005", "-s1400", "-w200", "10.0.0.2");
    eventually(
        "the fastest rates of one stream",
        () -> radio.rate(sender, receiver).toString().matches("VHT80-MCS[89]x1.*"));
    radio.setSnr(sender, receiver, 8);
    eventuallyPasses(
        () -> {
          Rate rate = radio.rate(sender, receiver);
          assertThat(rate.format()).isEqualTo(Rate.Format.VHT);
          assertThat(rate.mbps()).as("%s at 8 dB", rate).isLessThan(16);
          assertThat(sender.pings("10.0.0.2")).isTrue();
        });
  }

  @Test
  void theDemosStoryHolds() throws IOException {
    Program demo =
        testbed.host("outer").start(Testbed.root().resolve("bin/olsr-lab").toString(), "demo");
    Wait.until("the demo to end", Duration.ofMinutes(5), () -> !demo.isAlive());
    assertThat(demo.awaitExit()).isZero();
    assertThat(demo.output())
        .doesNotContain("WARN")
        .containsSubsequence(
            "via 10.0.0.1", "1 hop", "via 10.0.0.2", "2 hops", "via 10.0.0.1", "1 hop");
  }

  @Test
  void anInterruptedDemoLeavesNoProcess() throws IOException {
    Program demo =
        testbed.host("outer").start(Testbed.root().resolve("bin/olsr-lab").toString(), "demo");
    demo.awaitOutput("kernel route");
    List<ProcessHandle> children =
        ProcessHandle.of(demo.pid()).orElseThrow().descendants().toList();
    assertThat(children).hasSizeGreaterThan(10);
    demo.terminate();
    eventually(
        "its processes to end",
        () -> children.stream().noneMatch(child -> child.info().command().isPresent()));
  }
}
