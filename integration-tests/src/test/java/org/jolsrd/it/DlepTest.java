package org.jolsrd.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.jolsrd.lab.netns.Host;
import org.jolsrd.lab.netns.Program;
import org.junit.jupiter.api.Test;

/**
 * Routers a and b are joined by two bridging radios, and by two cables through c. Each radio names
 * the other radio, not the router behind it. Router a finds its radio; b is told where its own is,
 * on a cable for management.
 */
class DlepTest extends MeshTest {
  private static final String AIR_OF_A = "02:00:00:00:01:0a";
  private static final String AIR_OF_B = "02:00:00:00:01:0b";
  private static final String B = "10.0.0.2";
  private static final String B_LAN = "192.168.2.1";

  private Host a;
  private Host b;
  private Host boxOfA;
  private RadioBox radioOfA;
  private RadioBox radioOfB;
  private Program daemonOfA;
  private Program capture;

  @Test
  void trafficFollowsTheRatesOfOonfsRadio() throws IOException {
    assumeTrue(
        RadioBox.findOonf().isPresent(), "OONF_REFERENCE names no folder with dlep_radio_static");
    build(RadioBox.findOonf().orElseThrow());
    trafficLeavesTheSlowLinkAndComesBack();
    aLostSessionFallsBackAndReturns();
    tsharkFindsNothingWrong("1", "2", "5", "7", "8", "13");
  }

  @Test
  void trafficFollowsTheRatesOfAMockRadio() throws IOException {
    build(null);
    RadioBox second = addSecondRadio();
    trafficLeavesTheSlowLinkAndComesBack();
    aDestinationDownEndsTheLink();
    aLostSessionFallsBackAndReturns();
    aSecondStationNeedsTheNeighboursHelpOrTheSetting(second);
    tsharkFindsNothingWrong("1", "2", "5", "7", "8", "11", "12", "13");
  }

  private void build(Path oonf) throws IOException {
    a = testbed.host("a");
    b = testbed.host("b");
    Host c = testbed.host("c");
    boxOfA = testbed.host("ra");
    Host boxOfB = testbed.host("rb");
    cable(a, "eth0", "10.0.0.1/24", boxOfA, "lan0", null);
    cable(b, "eth0", B + "/24", boxOfB, "lan0", null);
    cable(boxOfA, "air0", null, boxOfB, "air0", null);
    cable(b, "manage0", null, boxOfB, "manage0", null);
    cable(a, "eth1", "10.0.1.1/24", c, "eth0", "10.0.1.3/24");
    cable(b, "eth1", "10.0.2.2/24", c, "eth1", "10.0.2.3/24");
    for (Host box : List.of(boxOfA, boxOfB)) {
      box.shell(
          "ip link add br0 address 02:00:00:00:02:0"
              + (box.equals(boxOfA) ? "a" : "b")
              + " up type bridge mcast_snooping 0; ip link set lan0 master br0; ip link set air0 master br0");
    }
    boxOfB.shell(
        "ip link set manage0 down; ip link set manage0 addrgenmode none; ip link set manage0 up; ip addr add fe80::b/64 dev manage0 nodad");
    b.shell("ip addr add " + B_LAN + "/32 dev lo");
    eventually("the bridge's address", () -> boxOfA.shell("ip addr show br0").contains("fe80::"));
    capture =
        a.start(
            "dumpcap",
            "-q",
            "-i",
            "eth0",
            "-f",
            "port 854 or port 698",
            "-a",
            "duration:900",
            "-w",
            a.file("pcap").toString());
    capture.awaitOutput("File:");
    radioOfA = new RadioBox(boxOfA, "br0", AIR_OF_B, oonf);
    radioOfB = new RadioBox(boxOfB, "manage0", AIR_OF_A, oonf);
    report(6);
    daemonOfA = a.startJolsrd(configOfA(""));
    Program daemonOfB =
        b.startJolsrd(
            "Hna4 { "
                + B_LAN
                + "/32 } Interface \"eth0\" { Dlep yes DlepInterface \"manage0\" DlepRadio fe80::b } Interface \"eth1\" {}");
    c.startJolsrd("Interface \"eth0\" \"eth1\" {}");
    started(daemonOfA);
    started(daemonOfB);
  }

  private static String configOfA(String more) {
    return "Interface \"eth0\" { Dlep yes " + more + " } Interface \"eth1\" {}";
  }

  private static void cable(
      Host one, String device, String address, Host other, String peer, String peerAddress)
      throws IOException {
    one.shell("ip link add " + device + " type veth peer name " + peer + " netns " + other.pid());
    plugIn(one, device, address);
    plugIn(other, peer, peerAddress);
  }

  private static void plugIn(Host host, String device, String address) throws IOException {
    host.shell(
        (address == null ? "" : "ip addr add " + address + " dev " + device + " && ")
            + "ip link set "
            + device
            + " up");
  }

  private void report(int mbps) throws IOException {
    radioOfA.report(mbps);
    radioOfB.report(mbps);
  }

  private void trafficLeavesTheSlowLinkAndComesBack() throws IOException {
    awaitLink(a, B, "rate_mbps", "6.0");
    awaitLink(b, "10.0.0.1", "rate_mbps", "6.0");
    assertThat(link(a, B).toString()).contains("\"origin\":\"dlep\"", "\"snr_db\":25.0", AIR_OF_B);
    awaitRoute(a, B_LAN, "via 10.0.1.3");
    awaitPing(a, B_LAN);
    report(130);
    awaitLink(a, B, "rate_mbps", "130.0");
    awaitRoute(a, B_LAN, "via " + B);
    awaitPing(a, B_LAN);
    assertThat(query(a, "doctor").toString()).doesNotContain("DLEP", "station");
  }

  /** The packets go on arriving, so only the radio's word can have ended the link. */
  private void aDestinationDownEndsTheLink() throws IOException {
    Program monitor = a.start("ip", "monitor", "route");
    eventually(
        "ip monitor to listen",
        () ->
            a.shell("ip route add blackhole 192.0.2.1; ip route del 192.0.2.1").isEmpty()
                && monitor.output().contains("192.0.2.1"));
    radioOfA.loseStation();
    daemonOfA.awaitOutput("the radio has lost " + AIR_OF_B + ", and with it the link to " + B);
    monitor.awaitOutput(B_LAN + " via 10.0.1.3");
  }

  private void aLostSessionFallsBackAndReturns() throws IOException {
    radioOfA.report(12);
    awaitLink(a, B, "rate_mbps", "12.0");
    radioOfA.crash();
    awaitLink(a, B, "origin", "\"reception\"");
    assertThat(query(a, "doctor").toString()).contains("no DLEP session with the radio at fe80::");
    radioOfA.report(24);
    awaitLink(a, B, "rate_mbps", "24.0");
  }

  /** It shares a's interface, is found by IPv4, and has no station yet. */
  private RadioBox addSecondRadio() throws IOException {
    Host box = testbed.host("r2");
    cable(box, "lan0", "10.0.0.100/24", boxOfA, "lan1", null);
    boxOfA.shell("ip link set lan1 master br0");
    RadioBox radio = new RadioBox(box, "lan0", "02:00:00:00:01:0c", null).byIpv4();
    radio.loseStation();
    return radio;
  }

  /** Now b could be behind either of two stations. */
  private void aSecondStationNeedsTheNeighboursHelpOrTheSetting(RadioBox second)
      throws IOException {
    second.report(48);
    radioOfB.report(24);
    eventually(
        "b's introduction to decide", () -> query(a, "dlep").toString().contains("equal_rates"));
    assertThat(link(a, B).get("mac").getAsString()).isEqualTo(AIR_OF_B);
    radioOfB.crash();
    eventually(
        "the doctor to say that nothing matches",
        () -> query(a, "doctor").toString().contains("no station of the radio matches " + B));
    a.configure(configOfA("DlepNeighbor " + B + " 02:00:00:00:01:0c"));
    query(a, "reload");
    awaitLink(a, B, "rate_mbps", "48.0");
    assertThat(link(a, B).get("snr_db").isJsonNull()).isTrue();
    assertThat(a.olsrctl("dlep"))
        .containsPattern("10.0.0.100 +eth0 +\\S+ +yes +mock radio")
        .containsPattern(B + " +eth0 +02:00:00:00:01:0c +setting");
  }

  private void tsharkFindsNothingWrong(String... messageTypes) throws IOException {
    daemonOfA.terminate();
    // dumpcap hands packets over in batches, and drops the last when it is stopped.
    eventually(
        "the farewell to be captured",
        () ->
            HexFormat.of()
                .formatHex(Files.readAllBytes(a.file("pcap")))
                .contains("0005000500010001ff"));
    capture.terminate();
    List<List<String>> packets =
        a.shell(
                "tshark -r "
                    + a.file("pcap")
                    + " -Y 'dlep or _ws.malformed' -T fields -e _ws.malformed -e tcp.dstport -e udp.dstport"
                    + " -e ip.ttl -e ipv6.hlim -e dlep.message.type -e _ws.expert.message 2>/dev/null")
            .lines()
            .map(line -> List.of(line.split("\t", -1)))
            .toList();
    assertThat(packets).allSatisfy(packet -> assertThat(packet.get(0)).isEmpty());
    assertThat(packets)
        .filteredOn(ours -> ours.subList(1, 3).contains("854"))
        .isNotEmpty()
        .allSatisfy(
            ours -> {
              assertThat(ours.subList(3, 5)).contains("255");
              assertThat(ours.get(6)).doesNotContainIgnoringCase("unexpected");
            });
    assertThat(packets.stream().flatMap(packet -> Stream.of(packet.get(5).split(",", -1))))
        .contains(messageTypes);
  }
}
