package org.jolsrd.it;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jolsrd.lab.netns.Host;
import org.jolsrd.lab.netns.Program;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** That olsrd.conf's words reach a running daemon. */
class SettingsTest extends MeshTest {
  @ParameterizedTest
  @ValueSource(strings = {"ether", "silent"})
  void onlyAMeshInterfaceRelaysBackOutOfItself(String mode) throws IOException {
    Mesh mesh = chain(3);
    Host relay = mesh.get(1);
    // On a switch, repair would rightly bring this node what it has missed.
    mesh.get(0)
        .startJolsrd((mode.equals("ether") ? "LinkQualityAlgorithm \"etx_ff\" " : "") + ETH0);
    relay.startJolsrd("Interface \"eth0\" { Mode \"" + mode + "\" }");
    mesh.get(2).startJolsrd("Hna4 { 192.168.3.0/24 }" + ETH0);
    awaitRoute(relay, "192.168.3.0/24", "via");
    awaitRoute(mesh.get(0), "10.0.0.2", "via");
    long heard = counter(mesh.get(0), "packets_received");
    eventually("more packets", () -> counter(mesh.get(0), "packets_received") > heard + 6);
    assertThat(mesh.get(0).olsrctl("hna")).doesNotContain("192.168.3.0");

    relay.configure(ETH0);
    relay.olsrctl("reload");
    awaitRoute(mesh.get(0), "192.168.3.0/24", "via");
  }

  @Test
  void hysteresisEndsALinkLongBeforeItsValidity() throws IOException {
    Mesh mesh = chain(2);
    mesh.startAll(
        "LinkQualityLevel 0 UseHysteresis yes Interface \"eth0\" { HelloInterval 1 HelloValidityTime 600 }");
    awaitPing(mesh.get(0), "10.0.0.2");
    mesh.air().cut(mesh.get(0), mesh.get(1));
    awaitNoRoute(mesh.get(0), "10.0.0.2");
  }

  @Test
  void natThresholdKeepsADearerGateway() throws IOException {
    Mesh mesh = chain(3);
    Host host = mesh.get(1);
    String config = "Interface \"eth0\" { LinkQualityMult 10.0.0.1 0.4 }";
    host.startJolsrd("NatThreshold 0.1 " + config);
    mesh.get(0).startJolsrd("Hna4 { 0.0.0.0/0 }" + ETH0);
    awaitRoute(host, "default", "via 10.0.0.1");
    awaitLink(host, "10.0.0.1", "cost", "2.500");
    mesh.get(2).startJolsrd("Hna4 { 0.0.0.0/0 }" + ETH0);
    awaitLink(host, "10.0.0.3", "cost", "1.000");
    eventually("both offers", () -> query(host, "hna").getAsJsonArray().size() == 2);
    assertThat(host.route("default")).contains("via 10.0.0.1");

    host.configure(config);
    host.olsrctl("reload");
    awaitRoute(host, "default", "via 10.0.0.3");
  }

  @Test
  void filesAsPeopleSaveThemAreCheckedWithoutPrivilegesAndRun() throws IOException {
    Mesh mesh = chain(2);
    Host host = mesh.get(0);
    String clean =
        check(
            host,
            host.configure("Hna4 { 192.168.1.0/24 } Interface \"eth0\" { HelloInterval 1.0 }\n"));
    assertThat(clean).contains("192.168.1.0/24", "HelloInterval 1.0");
    String typed =
        "# Caf\u00e9\r\nHNA4 { 192.168.1.0/24 }\r\ninterface \"eth0\" { hellointerval 1 }";
    for (byte[] bytes :
        List.of(
            typed.getBytes(ISO_8859_1),
            ("\uFEFF" + typed).getBytes(UTF_8),
            ("\uFEFF" + typed).getBytes(UTF_16LE))) {
      assertThat(check(host, Files.write(host.file("conf"), bytes))).isEqualTo(clean);
    }
    host.start(jolsrd(), "-f", host.file("conf").toString(), "-nofork");
    mesh.get(1).startJolsrd(ETH0);
    awaitRoute(mesh.get(1), "192.168.1.0/24", "via");
  }

  private static String check(Host host, Path file) throws IOException {
    return host.run(
        "setpriv",
        "--bounding-set=-all",
        "--inh-caps=-all",
        jolsrd(),
        "--check",
        "-f",
        file.toString());
  }

  @Test
  void theSecurePluginStopsTheStart() throws IOException {
    Program daemon = chain(1).get(0).startJolsrd("LoadPlugin \"olsrd_secure.so.0.6\" {}" + ETH0);
    assertThat(daemon.awaitExit()).isOne();
    assertThat(daemon.output()).contains("will not run unauthenticated");
  }
}
