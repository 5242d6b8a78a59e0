package org.jolsrd.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.jolsrd.lab.netns.Host;
import org.jolsrd.lab.netns.Program;
import org.jolsrd.olsr.net.Family;
import org.junit.jupiter.api.Test;

/** Rolling keys out, and over, across a live mesh. */
class AuthenticationTest extends MeshTest {
  private static final String OLD = "the-old-secret-key";
  private static final String NEW = "the-new-secret-key";

  static String keyed(Host host, String mode, String... keys) throws IOException {
    Path file =
        Files.setPosixFilePermissions(
            Files.write(host.file("keys"), List.of(keys)),
            PosixFilePermissions.fromString("rw-------"));
    return "LoadPlugin \"olsrd_jsoninfo.so.1.1\" {} Interface \"eth0\" { AuthKeyFile \""
        + file
        + "\" AuthMode \""
        + mode
        + "\" }";
  }

  @Test
  void keysComeAndChangeWithoutLossAndStrangersStayOut() throws IOException {
    Mesh mesh = chain(3);
    List<Program> daemons = mesh.startAll(ETH0);
    SteadyPing stream = new SteadyPing(mesh.get(0), "10.0.0.3");
    for (List<String> step :
        List.of(
            List.of("permissive", OLD),
            List.of("required", OLD),
            List.of("required", OLD, NEW),
            List.of("required", NEW))) {
      for (Host host : mesh.hosts()) {
        host.configure(
            keyed(host, step.get(0), step.subList(1, step.size()).toArray(String[]::new)));
        host.olsrctl("reload");
      }
      long authentic = counter(mesh.get(1), "authentic_packets");
      eventually("signed packets", () -> counter(mesh.get(1), "authentic_packets") > authentic + 4);
    }
    stream.assertWhole();

    Host host = mesh.get(0);
    Host unsigned = testbed.host("unsigned");
    Host outdated = testbed.host("outdated");
    mesh.air().attach(unsigned, "eth0", "10.0.0.8/24").attach(outdated, "eth0", "10.0.0.9/24");
    unsigned.startJolsrd("Hna4 { 0.0.0.0/0 }" + ETH0);
    outdated.startJolsrd(keyed(outdated, "permissive", OLD));
    eventually(
        "both to be refused",
        () ->
            counter(host, "wrong_key_packets") > 3
                && doctor(host).contains("10.0.0.8 sends unsigned packets"));
    assertThat(doctor(host)).contains("10.0.0.9 signs with a key that this node lacks");
    assertThat(host.olsrctl("links")).hasLineCount(2);
    assertThat(host.routes(Family.IPV4)).hasSize(2);
    assertThat(ask(host, 9090, "/all") + ask(host, 9090, "/olsrd.conf") + daemons.get(0).output())
        .doesNotContain("secret");
  }

  @Test
  void aRecordedPacketIsRefusedAlsoAfterARestart() throws IOException {
    Mesh mesh = mesh(Family.IPV4, 3);
    Host host = mesh.get(0);
    Host sender = mesh.get(1);
    Program first = host.startJolsrd(keyed(host, "required", NEW));
    Program original = sender.startJolsrd(keyed(sender, "required", NEW));
    awaitPing(host, "10.0.0.2");
    mesh.get(2)
        .run(
            "socat", "-u", "UDP-RECVFROM:698,range=10.0.0.2/32", "CREATE:" + sender.file("packet"));
    original.terminate();
    awaitNoRoute(host, "10.0.0.2");

    String replay = "socat -u OPEN:" + sender.file("packet") + " UDP:10.0.0.1:698,sourceport=698";
    sender.shell(replay);
    eventually("a replay", () -> counter(host, "replayed_packets") == 1);
    first.terminate();
    started(host.startJolsrd(keyed(host, "required", NEW)));
    sender.shell(replay);
    eventually("a challenge", () -> counter(host, "challenged_packets") == 1);
    assertThat(query(host, "links").getAsJsonArray()).isEmpty();
  }
}
