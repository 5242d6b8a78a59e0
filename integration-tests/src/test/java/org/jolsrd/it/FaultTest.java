package org.jolsrd.it;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.jolsrd.lab.netns.EmulatedRadio;
import org.jolsrd.lab.netns.Host;
import org.jolsrd.lab.netns.MockMesh;
import org.jolsrd.lab.netns.Program;
import org.jolsrd.lab.sim.ScriptedMesh;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.wire.Hna;
import org.jolsrd.olsr.wire.Message;
import org.junit.jupiter.api.Test;

/** What breaks olsrd in the field. */
class FaultTest extends MeshTest {
  @Test
  void deletedRoutesReturnEvenAfterAPauseAndAnOverrun() throws IOException {
    Mesh mesh = chain(3);
    Host host = mesh.get(0);
    Program daemon = mesh.startAll(ETH0).get(0);
    awaitPing(host, "10.0.0.3");
    host.shell("ip route del 10.0.0.3");
    awaitRoute(host, "10.0.0.3", "via 10.0.0.2");

    daemon.signal("STOP");
    host.shell(
        "seq 0 9999 | awk '{ print \"route add 172.16.\" int($1 / 256) \".\" $1 % 256 \" dev lo\" }' | ip -batch - && ip route del 10.0.0.3");
    awaitNoRoute(mesh.get(2), "10.0.0.1");
    daemon.signal("CONT");
    awaitRoute(mesh.get(2), "10.0.0.1", "via");
    awaitPing(host, "10.0.0.3");
    assertThat(counter(host, "netlink_overruns")).isPositive();
  }

  @Test
  void aStepOfTheClockChangesNothing() throws IOException {
    Mesh mesh = chain(2);
    Host host = mesh.get(0);
    Path clock = Files.writeString(host.file("clock"), "+0");
    Program daemon =
        host.start(
            "sh",
            "-c",
            "LD_PRELOAD=$(echo /usr/lib/*/faketime/libfaketimeMT.so.1) FAKETIME_TIMESTAMP_FILE=$1 FAKETIME_CACHE_DURATION=1 FAKETIME_DONT_FAKE_MONOTONIC=1 FAKETIME_FORCE_MONOTONIC_FIX=0 exec $0 -f $2",
            jolsrd(),
            clock.toString(),
            host.configure("DebugLevel 2 LoadPlugin \"olsrd_jsoninfo.so.1.1\" {}" + ETH0)
                .toString());
    mesh.get(1).startJolsrd(ETH0);
    awaitPing(host, "10.0.0.2");
    for (int days : List.of(400, -400)) {
      Files.writeString(clock, String.format("%+dd", days));
      eventually(
          "the clock to step",
          () ->
              Math.round(
                      (JsonParser.parseString(ask(host, 9090, "/version"))
                                  .getAsJsonObject()
                                  .get("systemTime")
                                  .getAsLong()
                              - Instant.now().getEpochSecond())
                          / 86_400.0)
                  == days);
      long sent = counter(host, "packets_sent");
      eventually("more HELLOs", () -> counter(host, "packets_sent") > sent + 3);
    }
    assertThat(daemon.output()).doesNotContain("is down", "removed");
    assertThat(host.pings("10.0.0.2")).isTrue();
  }

  @Test
  void slowSilentAndNumerousClientsAndABlockedLogStopNoRouting() throws IOException {
    Mesh mesh = chain(2);
    Host host = mesh.get(0);
    // Nobody reads the log, which gets more than a pipe holds.
    host.start(
        "bash",
        "-c",
        "exec $0 -f $1 2> >(exec setpriv --pdeathsig KILL sleep 170)",
        jolsrd(),
        host.configure("DebugLevel 2" + TXTINFO + ETH0).toString());
    Program peer =
        mesh.get(1)
            .startJolsrd(
                IntStream.range(0, 3000)
                        .mapToObj(i -> "172.16." + i / 256 + "." + i % 256 + "/32")
                        .collect(joining(" ", "Hna4 { ", " }"))
                    + ETH0);
    eventually("all routes", () -> host.routes(Family.IPV4).size() == 3001);
    Program crowd =
        host.start(
            "bash",
            "-c",
            """
        trap '' PIPE
        for i in $(seq 300); do exec {fd}<>/dev/tcp/127.0.0.1/2006; [ $((i % 3)) = 0 ] || echo /all >&$fd; done
        echo connected; exec sleep 170
        """);
    crowd.awaitOutput("connected");
    long heard = counter(mesh.get(1), "packets_received");
    eventually("more HELLOs", () -> counter(mesh.get(1), "packets_received") > heard + 5);
    assertThat(ask(host, 2006, "/lin")).contains("10.0.0.2");
    assertThat(peer.output()).doesNotContain("is down");
  }

  @Test
  void runningOutOfMemoryEndsTheDaemonWithAFailure() throws IOException {
    Mesh mesh = chain(2);
    Program daemon =
        mesh.get(0)
            .start(
                "env",
                "JOLSRD_JAVA_OPTS=-Xms6m -Xmx6m -Xmn1m",
                jolsrd(),
                "-f",
                mesh.get(0).configure(ETH0).toString());
    started(daemon);
    new MockMesh(mesh.get(1), 20_000).floodUntil(() -> !daemon.isAlive());
    assertThat(daemon.awaitExit()).isNotZero();
  }

  @Test
  void aFullDiskCostsTheMapsButNoRoute() throws IOException {
    Mesh mesh = mesh(Family.IPV4, 2);
    Host host = mesh.get(0);
    EmulatedRadio.start(mesh.air(), mesh.hosts()).setSnr(host, mesh.get(1), 30);
    Path disk = Files.createDirectory(host.file("disk"));
    Program daemon =
        host.start(
            "unshare",
            "-m",
            "sh",
            "-c",
            "mount -t tmpfs -o size=4k none $1 && head -c 4096 /dev/zero >$1/full && exec $0 -f $2",
            jolsrd(),
            disk.toString(),
            host.configure(
                    "SnrMapSaveInterval 1 Interface \"eth0\" { SnrMapFile \""
                        + disk
                        + "/maps\" "
                        + EmulatedRadio.configLine(host)
                        + " }")
                .toString());
    EmulatedRadioTest.startOnRadio(mesh.get(1));
    host.start("ping", "-q", "-i0.05", "-s1400", "-w90", "10.0.0.2");
    daemon.awaitOutput("No space left on device");
    awaitPing(host, "10.0.0.2");
    assertThat(daemon.terminate()).isZero();
    assertThat(daemon.output()).containsOnlyOnce("cannot save the SNR maps");
  }

  @Test
  void aDamagedMapFileIsSetAside() throws IOException {
    Mesh mesh = mesh(Family.IPV4, 2);
    Host host = mesh.get(0);
    EmulatedRadio.start(mesh.air(), mesh.hosts()).setSnr(host, mesh.get(1), 30);
    Path maps = Files.writeString(host.file("maps"), "jolsrd-snr-maps 1\nmap");
    Program daemon =
        host.startJolsrd(
            "Interface \"eth0\" { SnrMapFile \""
                + maps
                + "\" "
                + EmulatedRadio.configLine(host)
                + " }");
    EmulatedRadioTest.startOnRadio(mesh.get(1));
    daemon.awaitOutput("maps are learnt anew");
    assertThat(host.file("maps.damaged")).hasContent("jolsrd-snr-maps 1\nmap");
    awaitPing(host, "10.0.0.2");
  }

  @Test
  void aRouteThatTheKernelRefusesIsLoggedOnceAndTriedAgain() throws IOException {
    Mesh mesh = chain(2);
    Host host = mesh.get(0);
    // The kernel takes no gateway that it holds to be local.
    host.shell(
        "echo 1 >/proc/sys/net/ipv4/conf/eth0/accept_local; ip route add local 10.0.0.2 dev lo");
    Program daemon = mesh.startAll(ETH0).get(0);
    eventually("three refusals", () -> counter(host, "refused_routes") >= 3);
    assertThat(daemon.output()).containsOnlyOnce("10.0.0.2/32");
    assertThat(host.olsrctl("routes")).contains("missing");
    host.shell("ip route del local 10.0.0.2 dev lo");
    awaitPing(host, "10.0.0.2");
  }

  @Test
  void aNetworkWithHostBitsIsLoggedOnceAndGetsNoRoute() throws IOException {
    Mesh mesh = chain(2);
    Host host = mesh.get(0);
    Program daemon = started(host.startJolsrd(ETH0));
    MockMesh mock = new MockMesh(mesh.get(1), 1);
    awaitRoute(host, "10.0.0.2", "via");
    Hna hna =
        new Hna(
            List.of(new Hna.Entry(Address.parse("192.168.1.7"), Address.mask(Family.IPV4, 24))));
    for (int seqno : List.of(30_000, 30_001, 30_002)) {
      mock.send(
          script ->
              List.of(
                  new Message(
                      Message.HNA,
                      255,
                      ScriptedMesh.NEIGHBOR,
                      255,
                      0,
                      seqno,
                      hna.encode(Family.IPV4, 1400).get(0))));
    }
    eventually("three refusals", () -> counter(host, "bad_networks") == 3);
    daemon.awaitOutput("host bits");
    assertThat(daemon.output()).containsOnlyOnce("host bits");
    assertThat(host.routes(Family.IPV4)).hasSize(1);
  }
}
