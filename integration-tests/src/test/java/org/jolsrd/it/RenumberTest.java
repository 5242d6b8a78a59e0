package org.jolsrd.it;

import java.io.IOException;
import org.jolsrd.lab.netns.Host;
import org.jolsrd.lab.netns.Program;
import org.jolsrd.olsr.net.Family;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RenumberTest extends MeshTest {
  /**
   * The link would otherwise stay for the HELLO's validity, which is longer than the test waits.
   */
  @ParameterizedTest
  @CsvSource({
    "IPV4, 4, 10.0.0.1, /24, 10.0.0.101/24 brd +",
    "IPV6, 6, fd00::1, /64, fd00::101/64 nodad"
  })
  void neighborsAreToldThatTheOldAddressIsGone(
      Family family, int version, String old, String length, String replacement)
      throws IOException {
    Mesh mesh = mesh(family, 2);
    String config = "IpVersion " + version + " Interface \"eth0\" { HelloValidityTime 600 }";
    Host node = mesh.get(0);
    node.startJolsrd(config);
    Program neighbor = mesh.get(1).startJolsrd(config);
    neighbor.awaitOutput("link to " + old + " is up");
    node.shell(
        "ip address del %s dev eth0; ip address add %s dev eth0"
            .formatted(old + length, replacement));
    neighbor.awaitOutput("link to " + old + " is down");
    neighbor.awaitOutput("link to " + replacement.split("/", -1)[0] + " is up");
  }
}
