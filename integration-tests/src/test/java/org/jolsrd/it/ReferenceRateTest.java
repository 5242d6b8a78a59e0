package org.jolsrd.it;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.jolsrd.lab.netns.Host;
import org.jolsrd.lab.netns.Program;
import org.jolsrd.lab.netns.StockOlsrd;
import org.junit.jupiter.api.Test;

class ReferenceRateTest extends MeshTest {
  private static final String LINK = "\nInterface \"eth0\" { FixedRate 216.75 }\n";

  private static String reference(Host host) throws IOException {
    JsonObject status = query(host, "status").getAsJsonObject();
    return status.get("reference_mbps") + " " + status.get("reference_source").getAsString();
  }

  /** The relay is stock olsrd where there is one, and otherwise runs olsrd's algorithm. */
  @Test
  void oneFileSetsItAcrossARelayThroughARestartUntilItIsWithdrawn() throws IOException {
    Mesh mesh = chain(3);
    Host announcer = mesh.get(0);
    Host follower = mesh.get(2);
    String relay =
        "LinkQualityAlgorithm \"etx_ff\"\nInterface \"eth0\" { HelloInterval 0.5 TcInterval 1.0 }\n";
    Optional<StockOlsrd> stock = StockOlsrd.find();
    if (stock.isPresent()) {
      stock.get().start(mesh.get(1), relay);
    } else {
      mesh.get(1).startJolsrd(relay);
    }
    announcer.startJolsrd("ReferenceRate 867" + LINK);
    Program first = follower.startJolsrd(LINK);
    eventually("the rate to arrive", () -> reference(follower).equals("867.0 mesh"));
    first.awaitOutput("the reference rate is 867 Mb/s, from 10.0.0.1");
    assertThat(follower.olsrctl("status")).containsPattern("reference_from +10.0.0.1");
    eventually(
        "the link to be priced by it",
        () -> Math.abs(link(follower, "10.0.0.2").get("lq").getAsDouble() - 0.5) < 0.01);

    mesh.air().cut(mesh.get(1), follower);
    first.terminate();
    first.awaitExit();
    Program second = started(follower.startJolsrd(LINK));
    assertThat(reference(follower)).isEqualTo("867.0 mesh");
    mesh.air().setLoss(mesh.get(1), follower, 0);

    follower.configure("ReferenceRate 300" + LINK);
    query(follower, "reload");
    second.awaitOutput("10.0.0.1 sets 867, but this node sets 300");
    eventually(
        "the announcer's doctor to name the other",
        () -> query(announcer, "doctor").toString().contains("but 10.0.0.3 sets 300"));

    for (Host host : List.of(follower, announcer)) {
      host.configure(LINK);
      query(host, "reload");
    }
    eventually("the rate to lapse", () -> reference(follower).equals("54.0 default"));
    second.awaitOutput("set ReferenceRate 217 on one node");
    assertThat(doctor(follower)).contains("set ReferenceRate 217 on one node");
  }
}
