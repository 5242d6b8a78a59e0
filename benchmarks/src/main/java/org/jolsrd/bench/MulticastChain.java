package org.jolsrd.bench;

import static java.time.Duration.ofSeconds;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jolsrd.lab.netns.Host;
import org.jolsrd.lab.netns.Program;
import org.jolsrd.lab.netns.Segment;
import org.jolsrd.lab.netns.StockOlsrd;
import org.jolsrd.lab.netns.Testbed;
import org.jolsrd.lab.netns.Wait;

/** Three nodes in a row that run bmf. A program on the first sends as fast as it can. */
final class MulticastChain implements AutoCloseable {
  private static final String CONFIG =
      "LoadPlugin \"olsrd_bmf.so.1.7.0\" {} Interface \"eth0\" { HelloInterval 0.5 TcInterval 1.0 }";
  private static final int DATAGRAM_BYTES = 1200;
  private static final int FLOOD_SECONDS = 3;

  /** What came of one flood. */
  record Flood(double datagramsPerSecond, double relayMicrosPerDatagram) {}

  private final Testbed testbed = new Testbed();
  private final List<Host> hosts = new ArrayList<>();
  private final List<Program> daemons = new ArrayList<>();

  MulticastChain(Contender contender) throws IOException {
    Segment air = testbed.segment();
    for (int i = 1; i <= 3; i++) {
      hosts.add(testbed.host("n" + i));
      air.attach(hosts.get(i - 1), "eth0", "10.0.0." + i + "/24");
    }
    air.cut(hosts.get(0), hosts.get(2));
    for (Host host : hosts) {
      daemons.add(
          contender == Contender.JOLSRD
              ? host.startJolsrd(CONFIG)
              : StockOlsrd.find().orElseThrow().start(host, CONFIG));
    }
  }

  /** Includes one flood, in which the JVMs compile their code. */
  void warmUp() throws IOException {
    Wait.until(
        "a route along the chain", ofSeconds(90), () -> !hosts.get(0).route("10.0.0.3").isEmpty());
    for (Host host : hosts) {
      Wait.until("bmf0", ofSeconds(90), () -> !host.route("224.0.0.0/4").isEmpty());
    }
    flood();
  }

  /** Random payloads, since equal ones would be taken for copies when the IP ID wraps. */
  Flood flood() throws IOException {
    long before = delivered();
    long cpuNanos = Proc.cpuNanos(daemons.get(1));
    hosts
        .get(0)
        .shell(
            "timeout "
                + FLOOD_SECONDS
                + " socat -u -b"
                + DATAGRAM_BYTES
                + " /dev/urandom UDP4-DATAGRAM:239.1.2.3:9 || test $? = 124");
    double count = (double) (delivered() - before);
    return new Flood(
        count / FLOOD_SECONDS, (Proc.cpuNanos(daemons.get(1)) - cpuNanos) / 1e3 / count);
  }

  private long delivered() throws IOException {
    return Proc.packetsReceived(hosts.get(2), "bmf0");
  }

  double relayMegabytes() throws IOException {
    return Proc.residentMegabytes(daemons.get(1));
  }

  @Override
  public void close() {
    testbed.close();
  }
}
