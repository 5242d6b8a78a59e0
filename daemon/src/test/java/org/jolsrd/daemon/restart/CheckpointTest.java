package org.jolsrd.daemon.restart;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.jolsrd.daemon.node.internal.ReferenceMemory;
import org.jolsrd.olsr.RouterSnapshot;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Prefix;
import org.junit.jupiter.api.Test;

class CheckpointTest {
  /** As the first release wrote it. Every later one must read this text. */
  private static final String VERSION_1 =
      """
      jolsrd-checkpoint 1
      4097 123456789
      router 10.0.0.1 65535 7
      interface wlan0 300
      link wlan0 10.0.0.2 255 104
      sysctl ipv4/ip_forward 0
      rule 100 111\s
      rule 110 112 wlan0
      loopback 10.0.0.1
      """;

  @Test
  void version1ReadsAndWritesBack() {
    assertThat(Checkpoint.read(VERSION_1 + "later 1 2\n").write()).isEqualTo(VERSION_1);
  }

  @Test
  void theReferenceRateTravelsInLinesThatTheFirstReleasePassesOver() {
    String text = VERSION_1 + "reference 10.0.0.9 867000 5000\nannounced 7000\n";
    assertThat(Checkpoint.read(text).reference())
        .isEqualTo(
            new ReferenceMemory(
                List.of(new ReferenceMemory.Heard(Address.parse("10.0.0.9"), 867_000, 5000)),
                7000));
    assertThat(Checkpoint.read(text).write()).isEqualTo(text);
  }

  @Test
  void aDamagedOneIsNone() {
    assertThat(Checkpoint.read(VERSION_1.replace(" 104", ""))).isNull();
    assertThat(Checkpoint.read("")).isNull();
  }

  @Test
  void timersAliasesAndNetworksTravelInLinesThatTheFirstReleasePassesOver() {
    String more =
        "link-validity 100\nhello 10.0.0.2 5\nmid 10.0.0.2 10.0.1.2 70\nhna 10.0.0.3 0.0.0.0/0 80\noffered 192.168.1.0/24\n";
    Checkpoint checkpoint = Checkpoint.read(VERSION_1 + more);
    assertThat(checkpoint.router().state().shiftedBy(-75).networks())
        .containsExactly(
            new RouterSnapshot.Announced<>(
                Address.parse("10.0.0.3"), Prefix.parse("0.0.0.0/0"), 5));
    assertThat(checkpoint.router().state().shiftedBy(-75).aliases()).isEmpty();
    assertThat(checkpoint.write()).contains(more);
    assertThat(Checkpoint.read(VERSION_1).router().state().recorded()).isFalse();
  }
}
