package org.jolsrd.it;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Strings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jolsrd.lab.netns.Host;
import org.jolsrd.lab.netns.Program;
import org.jolsrd.olsr.net.Address;

/** Sends numbered UDP datagrams to one address and port, and notes which arrive where. */
final class Datagrams {
  private static final int BYTES = 20;

  private final String address;
  private final int port;
  private final Map<Host, Program> listeners = new LinkedHashMap<>();
  private final Map<Host, List<String>> expected = new HashMap<>();
  private int rounds;

  Datagrams(String address, int port) {
    this.address = address;
    this.port = port;
  }

  private boolean isIpv6() {
    return address.contains(":");
  }

  /** Waits for the device, which may be one that a daemon makes. */
  Datagrams listen(Host host, String device) throws IOException {
    MeshTest.eventually(
        host + " to have " + device,
        () -> host.run("ip", "-o", "addr").contains(" " + device + " "));
    String join =
        isIpv6() ? ",ipv6-join-group=[" + address + "]:" : ",ip-add-membership=" + address + ":";
    listeners.put(
        host,
        host.start(
            "socat",
            "-u",
            (isIpv6() ? "UDP6" : "UDP4")
                + "-RECV:"
                + port
                + ",reuseaddr"
                + (Address.parse(address).isMulticast() ? join + device : ""),
            "-"));
    expected.put(host, new ArrayList<>());
    return this;
  }

  /** Repeats a probe from a host until all other listeners have had one. */
  void awaitReach(Host from) throws IOException {
    MeshTest.eventually(
        from + "'s datagrams to " + address + " to arrive",
        () -> {
          transmit(from, List.of(padded("probe " + from)));
          return others(from).stream()
              .allMatch(host -> listeners.get(host).output().contains("probe " + from));
        });
  }

  /** Sends a burst, and waits until all other listeners have all of it. */
  void send(Host from, int count) throws IOException {
    rounds++;
    List<String> lines =
        IntStream.range(0, count).mapToObj(i -> padded(from + " " + rounds + " " + i)).toList();
    transmit(from, lines);
    for (Host host : others(from)) {
      expected.get(host).addAll(lines);
      MeshTest.eventuallyPasses(
          () -> assertThat(arrived(host)).as("at %s", host).containsAll(lines));
    }
  }

  /** Has each listener send. A second round flushes out the late copies of the first. */
  void assertEachArrivesOnce(int count) throws IOException {
    for (Host host : listeners.keySet()) {
      awaitReach(host);
    }
    for (int burst : List.of(count, 1)) {
      for (Host host : listeners.keySet()) {
        send(host, burst);
      }
    }
    assertNoCopies();
  }

  void assertNoCopies() {
    expected.forEach(
        (host, lines) ->
            assertThat(arrived(host)).as("at %s", host).containsExactlyInAnyOrderElementsOf(lines));
  }

  private List<Host> others(Host from) {
    return listeners.keySet().stream().filter(host -> host != from).toList();
  }

  /** Without the probes, and the host's own, which its kernel hands back. */
  private List<String> arrived(Host host) {
    return listeners
        .get(host)
        .output()
        .lines()
        .filter(line -> !line.startsWith("probe") && !line.startsWith(host + " "))
        .toList();
  }

  private static String padded(String text) {
    return Strings.padEnd(text, BYTES - 1, ' ');
  }

  /** The TTL is one that mdns takes. Each read of the file makes one datagram. */
  private void transmit(Host from, List<String> lines) throws IOException {
    Path file = Files.write(from.file("datagrams"), lines);
    from.run(
        "socat",
        "-u",
        "-b" + BYTES,
        "OPEN:" + file,
        isIpv6()
            ? "UDP6-DATAGRAM:[" + address + "]:" + port + ",setsockopt-int=41:18:255"
            : "UDP4-DATAGRAM:" + address + ":" + port + ",broadcast,ip-multicast-ttl=255");
  }
}
