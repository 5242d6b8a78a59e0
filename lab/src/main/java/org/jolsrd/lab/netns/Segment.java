package org.jolsrd.lab.netns;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.BiPredicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jolsrd.olsr.net.MacAddress;

/** A broadcast network: a bridge, with nftables deciding what gets from whom to whom. */
public final class Segment {
  /** Frames at least this long count as data. */
  private static final int DATA_BYTES = 1000;

  private static final Pattern COUNTER = Pattern.compile("counter (\\w+) \\{\\s*packets (\\d+)");

  private record Port(String name, MacAddress mac) {}

  final Testbed testbed;
  private final String bridge;
  private final Map<Host, Port> ports = new HashMap<>();

  /** The rules of each direction that has any, by its chain's name. */
  private final Map<String, String> rules = new HashMap<>();

  Segment(Testbed testbed) throws IOException {
    this.testbed = testbed;
    bridge = "br" + testbed.nextSerial();
    testbed.hub.shell("ip link add name " + bridge + " up type bridge mcast_snooping 0");
    nft("add table TABLE; add chain TABLE forward { type filter hook forward priority 0; }");
  }

  /** Gives a host an interface here, with an address such as 10.0.1.1/24. */
  public synchronized Segment attach(Host host, String device, String address) throws IOException {
    int serial = testbed.nextSerial();
    Port port =
        ports.computeIfAbsent(
            host, unused -> new Port("p" + serial, new MacAddress(0x0200_0000_0000L + serial)));
    testbed.hub.shell(
        "ip link add name "
            + port.name
            + " up master "
            + bridge
            + " type veth peer name "
            + device
            + " address "
            + port.mac
            + " netns "
            + host.pid());
    host.shell(
        "ip addr add "
            + address
            + (address.contains(":") ? " nodad" : " brd +")
            + " dev "
            + device
            + " && ip link set "
            + device
            + " up");
    return this;
  }

  public synchronized MacAddress mac(Host host) {
    return port(host).mac;
  }

  /** Drops everything between two hosts, without a sign to either. */
  public void cut(Host a, Host b) throws IOException {
    setLoss(a, b, 1);
  }

  public void setLoss(Host a, Host b, double loss) throws IOException {
    setLosses(List.of(new Loss(a, b, loss, loss), new Loss(b, a, loss, loss)));
  }

  public void setOneWayLoss(Host from, Host to, double loss) throws IOException {
    setLosses(List.of(new Loss(from, to, loss, loss)));
  }

  /** Cuts every direction but those for which the test of sender and receiver holds. */
  public synchronized void cutAllBut(BiPredicate<Host, Host> isHeard) throws IOException {
    List<Loss> losses = new ArrayList<>();
    for (Host from : ports.keySet()) {
      for (Host to : ports.keySet()) {
        if (from != to && !isHeard.test(from, to)) {
          losses.add(new Loss(from, to, 1, 1));
        }
      }
    }
    setLosses(losses);
  }

  /** The shares of one direction's broadcast and unicast frames that are lost. */
  record Loss(Host from, Host to, double broadcast, double unicast) {}

  synchronized void setLosses(List<Loss> losses) throws IOException {
    StringBuilder script = new StringBuilder();
    for (Loss loss : losses) {
      String chain = chain(loss.from, loss.to);
      String unicast = "add rule TABLE " + chain + " ether daddr " + port(loss.to).mac;
      String wanted =
          unicast
              + " meta length >= "
              + DATA_BYTES
              + " counter name "
              + chain
              + "\n"
              + unicast
              + " "
              + drop(loss.unicast)
              + "\n"
              + unicast
              + " accept\n"
              + "add rule TABLE "
              + chain
              + " "
              + drop(loss.broadcast)
              + "\n";
      String old = rules.put(chain, wanted);
      if (old == null) {
        script.append(
            "add counter TABLE "
                + chain
                + "\nadd chain TABLE "
                + chain
                + "\nadd rule TABLE forward iifname "
                + port(loss.from).name
                + " oifname "
                + port(loss.to).name
                + " jump "
                + chain
                + "\n");
      }
      if (!wanted.equals(old)) {
        script.append("flush chain TABLE " + chain + "\n" + wanted);
      }
    }
    if (!script.isEmpty()) {
      nft(script.toString());
    }
  }

  /** How many data frames each host has sent to each other, lost ones included. */
  synchronized BiFunction<Host, Host, Long> dataFrames() throws IOException {
    Map<String, Long> counts =
        COUNTER
            .matcher(nft("list counters table TABLE"))
            .results()
            .collect(
                Collectors.toMap(match -> match.group(1), match -> Long.valueOf(match.group(2))));
    return (from, to) -> counts.getOrDefault(chain(from, to), 0L);
  }

  private static String drop(double loss) {
    long perTenThousand = Math.round(loss * 10_000);
    return perTenThousand == 10_000
        ? "drop"
        : "numgen random mod 10000 < " + perTenThousand + " drop";
  }

  private synchronized String chain(Host from, Host to) {
    return port(from).name + "_" + port(to).name;
  }

  private Port port(Host host) {
    return requireNonNull(ports.get(host), "the host is not attached");
  }

  private String nft(String script) throws IOException {
    return testbed.hub.run(
        "nft",
        "-f",
        Files.writeString(
                testbed.hub.file(bridge + ".nft"),
                script.replace("TABLE", "bridge " + bridge) + "\n")
            .toString());
  }
}
