package org.jolsrd.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.jolsrd.lab.netns.Host;
import org.jolsrd.lab.netns.Program;
import org.jolsrd.olsr.net.Family;
import org.junit.jupiter.api.Test;

class TrialTest extends MeshTest {
  @Test
  void aTrialComparesBothSidesAndOneThatLosesItsClientEnds() throws IOException {
    Mesh mesh = mesh(Family.IPV4, 2);
    Host host = mesh.get(0);
    try (ScriptedHook hook = new ScriptedHook(host.file("hook"), mesh.air().mac(mesh.get(1)))) {
      Program daemon = EmulatedRadioTest.startOnRadio(host);
      mesh.get(1).startJolsrd(ETH0);
      awaitLink(host, "10.0.0.2", "snr_db", "45.0");
      assertThat(query(mesh.get(1), "trial 20 10.0.0.1").toString())
          .contains("no neighbour with radio data");

      Program first = host.start(olsrctl(), "trial", "10.0.0.2", "--seconds", "600");
      first.awaitOutput("Trying the link to 10.0.0.2 on eth0 for 600 s");
      assertThat(query(host, "trial 20 10.0.0.2").toString()).contains("another trial");
      eventually("the kernel's turn", () -> !hook.isHeld());
      first.kill();
      daemon.awaitOutput("the trial ended early: its client went");
      eventually("the link to be steered again", hook::isHeld);

      Program second = host.start(olsrctl(), "trial", "10.0.0.2", "--seconds", "20");
      second.awaitOutput("Round 1");
      query(host, "reload");
      assertThat(second.awaitExit()).isZero();
      assertThat(second.output())
          .containsPattern("\njolsrd .* 1.000 +HT40-MCS15-SGI 100%\nkernel .* HT40-MCS3 100%\n")
          .containsPattern("jolsrd delivered \\d\\.\\d\\d times as much as the kernel");
      eventually("the link to be steered again", hook::isHeld);
    }
  }
}
