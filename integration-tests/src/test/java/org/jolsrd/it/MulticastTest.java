package org.jolsrd.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jolsrd.lab.netns.Host;
import org.jolsrd.lab.netns.Program;
import org.jolsrd.lab.netns.StockOlsrd;
import org.jolsrd.olsr.net.Family;
import org.junit.jupiter.api.Test;

/** bmf, mdns and p2pd. Every second node runs stock olsrd if there is one, and jolsrd if not. */
class MulticastTest extends MeshTest {
  private static final String BRISK =
      "\nInterfaceDefaults { HelloInterval 0.25 TcInterval 1.0 }\n" + ETH0;
  private static final String LAN = " PlParam \"NonOlsrIf\" \"eth1\" ";
  private static final String MDNS = "\nLoadPlugin \"olsrd_mdns.so.1.0.1\" {" + LAN + "}";

  private static String bmf(String parameters) {
    assumeTrue(Files.isWritable(Path.of("/dev/net/tun")), "bmf needs /dev/net/tun");
    return "\nLoadPlugin \"olsrd_bmf.so.1.7.0\" { " + parameters + " }";
  }

  private static String p2pd(String service) {
    return "\nLoadPlugin \"olsrd_p2pd.so.0.1.0\" {"
        + LAN
        + "PlParam \"UdpDestPort\" \""
        + service
        + "\" }";
  }

  private static Program startTheirs(Host host, String config) throws IOException {
    Optional<StockOlsrd> stock = StockOlsrd.find();
    return stock.isPresent()
        ? stock.get().start(host, config + BRISK)
        : host.startJolsrd(config + BRISK);
  }

  /** Puts the host pcN, with the address 192.168.N.2, on the router's eth1. */
  private Host lanHost(Host router, int number) throws IOException {
    Host pc = testbed.host("pc" + number);
    testbed
        .segment()
        .attach(router, "eth1", "192.168." + number + ".1/24")
        .attach(pc, "eth0", "192.168." + number + ".2/24");
    pc.shell("ip route add default via 192.168." + number + ".1");
    return pc;
  }

  @Test
  void allThreeCarryEachDatagramOnceAlongAChain() throws IOException {
    Mesh mesh = chain(4);
    List<Host> pcs = new ArrayList<>();
    for (Host router : mesh.hosts()) {
      pcs.add(lanHost(router, pcs.size() + 1));
    }
    String ssdp = p2pd("239.255.255.250 1900");
    mesh.get(0).startJolsrd(bmf("") + MDNS + ssdp + BRISK);
    startTheirs(mesh.get(1), bmf("") + ssdp);
    mesh.get(2).startJolsrd(bmf(LAN + "PlParam \"BmfInterfaceIp\" \"10.9.0.3/24\"") + BRISK);
    startTheirs(mesh.get(3), bmf("") + MDNS);

    Datagrams group = new Datagrams("239.1.2.3", 5000).listen(pcs.get(2), "eth0");
    for (int node : List.of(0, 1, 3)) {
      group.listen(mesh.get(node), "bmf0");
    }
    group.assertEachArrivesOnce(50);
    awaitRoute(mesh.get(0), "10.9.0.3", "via 10.0.0.2");

    Datagrams broadcasts =
        new Datagrams("192.168.3.255", 5001)
            .listen(mesh.get(0), "bmf0")
            .listen(mesh.get(3), "bmf0");
    broadcasts.awaitReach(pcs.get(2));
    broadcasts.send(pcs.get(2), 20);

    new Datagrams("239.255.255.250", 1900)
        .listen(pcs.get(0), "eth0")
        .listen(pcs.get(1), "eth0")
        .assertEachArrivesOnce(10);

    Avahi first = new Avahi(pcs.get(0));
    Avahi last = new Avahi(pcs.get(3));
    eventuallyPasses(
        () -> assertThat(first.resolve("pc4.local")).endsWith("pc4.local 192.168.4.2"));
    eventuallyPasses(() -> assertThat(last.resolve("pc1.local")).endsWith("pc1.local 192.168.1.2"));
    group.assertNoCopies();
    broadcasts.assertNoCopies();
  }

  @Test
  void aRingDeliversOnceAndKeepsItsHellosUnderAFlood() throws IOException {
    Mesh mesh = mesh(Family.IPV4, 4).line(true);
    Host host = mesh.get(0);
    Program daemon = host.startJolsrd(bmf("") + BRISK);
    startTheirs(mesh.get(1), bmf(""));
    mesh.get(2).startJolsrd(bmf("") + BRISK);
    mesh.get(3).startJolsrd(bmf("PlParam \"FanOutLimit\" \"0\"") + BRISK);
    Datagrams group = new Datagrams("239.1.2.3", 5000);
    for (Host each : mesh.hosts()) {
      group.listen(each, "bmf0");
    }
    group.assertEachArrivesOnce(50);
    eventually(
        "a copy to come round the ring",
        () -> {
          group.send(host, 1);
          return counter(mesh.get(2), "bmf_duplicates") > 0;
        });
    group.assertNoCopies();

    assertThat(longestSecondsBetweenHellosInAFlood(host, mesh.get(3))).isLessThan(1.5);
    assertThat(counter(host, "bmf_queue_drops")).isPositive();

    host.shell("tc qdisc del dev eth0 root; ip link del bmf0");
    awaitRoute(host, "224.0.0.0/4", "dev bmf0");
    new Datagrams("239.1.2.4", 5002).listen(host, "bmf0").awaitReach(mesh.get(2));

    host.configure(BRISK);
    daemon.signal("HUP");
    awaitNoRoute(host, "224.0.0.0/4");
    assertThat(host.run("ip", "link")).contains("bmf0");
    eventuallyPasses(() -> assertThat(query(host, "counters").toString()).doesNotContain("bmf"));
  }

  /** The link carries 500 kb/s, through one queue that would hold ten seconds of the flood. */
  private static double longestSecondsBetweenHellosInAFlood(Host host, Host neighbor)
      throws IOException {
    host.shell("tc qdisc add dev eth0 root tbf rate 500kbit burst 4k latency 10s");
    try (Program hellos =
        neighbor.start(
            "tshark",
            "-lnQ",
            "-ieth0",
            "-f",
            "udp port 698 and src 10.0.0.1",
            "-Y",
            "olsr.message_type == 201",
            "-Tfields",
            "-eframe.time_relative")) {
      eventually("a HELLO", () -> !times(hellos).isEmpty());
      host.shell(
          "timeout 2 socat -u -b1200 /dev/urandom UDP4-DATAGRAM:239.1.2.9:9 || test $? = 124");
      int sinceFlood = times(hellos).size();
      eventually("more HELLOs", () -> times(hellos).size() > sinceFlood + 4);
      hellos.terminate();
      List<Double> times = times(hellos);
      return IntStream.range(1, times.size())
          .mapToDouble(i -> times.get(i) - times.get(i - 1))
          .max()
          .orElseThrow();
    }
  }

  private static List<Double> times(Program tshark) {
    return tshark
        .output()
        .lines()
        .filter(line -> line.matches("\\d+\\.\\d{9}"))
        .map(Double::valueOf)
        .toList();
  }

  @Test
  void mdnsCrossesAnIpv6Mesh() throws IOException {
    Mesh mesh = mesh(Family.IPV6, 2);
    Datagrams names =
        new Datagrams("ff02::fb", 5353)
            .listen(lanHost(mesh.get(0), 1), "eth0")
            .listen(lanHost(mesh.get(1), 2), "eth0");
    mesh.get(0).startJolsrd("IpVersion 6" + MDNS + BRISK);
    startTheirs(mesh.get(1), "IpVersion 6" + MDNS);
    names.assertEachArrivesOnce(10);
  }
}
