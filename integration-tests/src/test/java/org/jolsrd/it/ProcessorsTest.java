package org.jolsrd.it;

import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jolsrd.lab.netns.Host;
import org.jolsrd.lab.netns.Program;
import org.jolsrd.lab.netns.Testbed;
import org.jolsrd.lab.netns.Wait;
import org.jolsrd.olsr.net.Family;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The standalone tarballs of other processors, under QEMU's emulation of single programs. */
@Tag("processors")
class ProcessorsTest extends MeshTest {
  private static final String NETWORK = "192.0.2.0/24";

  private FirstHook hook;

  @AfterEach
  void closeHook() throws IOException {
    if (hook != null) {
      hook.close();
    }
  }

  @ParameterizedTest
  @CsvSource({"armhf, qemu-arm-static", "arm64, qemu-aarch64-static"})
  void itRoutesWithADaemonOnThisMachinesProcessor(String architecture, String qemu)
      throws IOException {
    Mesh mesh = chain(2);
    Host foreign = mesh.get(0);
    Host peer = mesh.get(1);
    Path tree = Files.createDirectory(foreign.file("tree"));
    foreign.run(
        "sh",
        "-c",
        "tar -C \"$0\" --strip-components=1 --no-same-owner -xf \"$1\"/jolsrd-standalone-*-$2.tar.gz",
        tree.toString(),
        Installation.current().packages().toString(),
        architecture);
    String libraries = Testbed.root().resolve("target/foreign").resolve(architecture).toString();
    hook = new FirstHook(foreign, mesh.air().mac(peer));
    Path config =
        foreign.configure(
            TXTINFO + "Interface \"eth0\" { " + hook.configLine() + " } Hna4 { 198.51.100.0/24 }");

    Program daemon =
        foreign.start(
            qemu, "-L", libraries, tree + "/bin/jolsrd", "-nofork", "-f", config.toString());
    peer.startJolsrd(ETH0 + "Hna4 { " + NETWORK + " }");

    Wait.until(
        "the emulated daemon",
        ofMinutes(5),
        () -> !daemon.isAlive() || daemon.output().contains("is running"));
    assertThat(daemon.isAlive()).isTrue();
    awaitRoute(foreign, NETWORK, "via 10.0.0.2");
    awaitRoute(peer, "198.51.100.0/24", "via 10.0.0.1");
    awaitPing(peer, "10.0.0.1");
    eventually("txtinfo", () -> ask(foreign, 2006, "/rou").contains(NETWORK));
    assertThat(foreign.run(qemu, "-L", libraries, tree + "/bin/olsrctl", "routes"))
        .containsPattern(NETWORK + " .* ok");
    // jnr-unixsocket binds the C library in another way than the rest of the daemon does.
    awaitLink(foreign, "10.0.0.2", "snr_db", "21.0");
    eventually("an order", () -> hook.orders().stream().anyMatch(line -> line.startsWith("rate ")));
    foreign
        .start(qemu, "-L", libraries, tree + "/bin/jolsrd-hook")
        .awaitOutput("usage: jolsrd-hook");

    assertThat(daemon.terminate()).isZero();
    assertThat(foreign.routes(Family.IPV4)).isEmpty();
  }
}
