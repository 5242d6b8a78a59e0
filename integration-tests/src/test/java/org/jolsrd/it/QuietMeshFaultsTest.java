package org.jolsrd.it;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.jolsrd.lab.netns.EmulatedRadio;
import org.jolsrd.lab.netns.Host;
import org.jolsrd.lab.netns.Program;
import org.jolsrd.lab.netns.Wait;
import org.jolsrd.olsr.net.Family;
import org.junit.jupiter.api.Test;

/**
 * Among jolsrd nodes nothing is repeated for minutes, so what a node gets wrong stays wrong. All
 * settings are the defaults. Each pause is a step of the story, and no wait for the daemons.
 */
class QuietMeshFaultsTest extends MeshTest {
  /** Added to each bound for a busy machine. Each fault here lasts twice that sum or more. */
  private static final Duration MARGIN = ofSeconds(3);

  /** Counted from "is running", since the time that Java takes to start is not the question. */
  private static final Duration AFTER_A_START = ofSeconds(5).plus(MARGIN);

  private static final Duration AFTER_A_FADE = ofSeconds(1).plus(MARGIN);

  /** A network that is left out of a newer HNA ends within 3 s. */
  private static final Duration UNTIL_RETIRED = ofSeconds(3).plus(MARGIN);

  private static final String DEFAULT_ROUTE = "0.0.0.0/0";
  private static final String GATEWAY = "Hna4 { 0.0.0.0/0 }" + ETH0;

  @Test
  void aDefaultRouteThatIsBackSurvivesAnotherNetwork() throws IOException {
    Mesh mesh = chain(3);
    Host gateway = mesh.get(0);
    List<Host> others = mesh.hosts().subList(1, 3);
    Program daemon = gateway.startJolsrd(GATEWAY);
    for (Host host : others) {
      host.startJolsrd(ETH0);
    }
    awaitRoute(mesh.get(2), DEFAULT_ROUTE, "via");
    reload(gateway, daemon, ETH0);
    awaitNoRoute(mesh.get(2), DEFAULT_ROUTE);
    reload(gateway, daemon, GATEWAY);
    awaitRoute(mesh.get(2), DEFAULT_ROUTE, "via");
    // Unlike polling, these see a loss however short it is.
    List<Program> monitors = new ArrayList<>();
    for (Host host : others) {
      monitors.add(host.start("ip", "-4", "monitor", "route"));
    }
    Wait.pause(ofSeconds(8));

    reload(gateway, daemon, "Hna4 { 0.0.0.0/0 192.168.1.0/24 }" + ETH0);

    for (Program monitor : monitors) {
      monitor.awaitOutput("192.168.1.0/24");
    }
    Wait.pause(UNTIL_RETIRED);
    for (Program monitor : monitors) {
      assertThat(monitor.output()).as("%s", monitor).doesNotContain("Deleted default");
    }
  }

  /**
   * The node is two hops from the first gateway, and three from the second. The ring takes the
   * withdrawal to both its neighbours: one that still had the old HNA would give the change away.
   */
  @Test
  void aKilledNodeLearnsOfAWithdrawalThatItMissed() throws IOException {
    Mesh mesh = mesh(Family.IPV4, 7);
    Set<String> links = Set.of("n1n2", "n2n3", "n3n4", "n4n5", "n5n1", "n4n6", "n6n7");
    mesh.air().cutAllBut((a, b) -> links.contains("" + a + b) || links.contains("" + b + a));
    Host gateway = mesh.get(0);
    Host node = mesh.get(2);
    List<Program> daemons = new ArrayList<>();
    for (Host host : mesh.hosts()) {
      daemons.add(host.startJolsrd(host == gateway || host == mesh.get(6) ? GATEWAY : ETH0));
    }
    awaitRoute(mesh.get(4), "10.0.0.7", "via 10.0.0.4 ");
    awaitRoute(mesh.get(4), "10.0.0.2", "via 10.0.0.1 ");
    awaitCheckpoint(node, testbedFolder(node), "hna 10.0.0.1 0.0.0.0/0");
    awaitRoute(node, DEFAULT_ROUTE, "via 10.0.0.2 ");

    daemons.get(2).kill();
    reload(gateway, daemons.get(0), ETH0);
    Wait.pause(ofSeconds(6));
    started(node.startJolsrd(ETH0));

    Wait.until(
        "the default routes of n3 and n4 to lead to the second gateway",
        AFTER_A_START,
        () ->
            node.route(DEFAULT_ROUTE).contains("via 10.0.0.4 ")
                && mesh.get(3).route(DEFAULT_ROUTE).contains("via 10.0.0.6 "));
  }

  /** Both new processes find the same checkpoint, and so count on from the same numbers. */
  @Test
  void aNodeThatCannotWriteItsCheckpointIsBelievedAfterTwoRestarts() throws IOException {
    Mesh mesh = mesh(Family.IPV4, 5);
    Host far = mesh.get(0);
    Host node = mesh.get(2);
    Host visitor = mesh.get(3);
    Host newcomer = mesh.get(4);
    mesh.line(false).air().cut(visitor, newcomer);
    Path disk = Files.createDirectory(node.file("run"));
    Program daemon =
        node.start(
            "unshare",
            "-m",
            "sh",
            "-c",
            "mount -t tmpfs -o size=64k none $1 && RUNTIME_DIRECTORY=$1 exec $0 -f $2 -nofork",
            jolsrd(),
            disk.toString(),
            node.configure(ETH0).toString());
    for (Host host : List.of(far, mesh.get(1), newcomer)) {
      host.startJolsrd(ETH0);
    }
    awaitRoute(far, "10.0.0.3", "via");
    Path run = Path.of("/proc/" + daemon.pid() + "/root" + disk);
    awaitCheckpoint(node, run, "link eth0 10.0.0.2");
    // A checkpoint that is being replaced frees a page, so once may not be enough.
    eventually(
        "the run directory to be full",
        () -> {
          node.shell("head -c 64k /dev/zero >>" + run.resolve("filler") + " || true");
          return daemon.output().contains("No space left on device");
        });

    restart(node, daemon);
    // The visit takes this process's numbers past any that the next one reaches soon.
    Program visit = visitor.startJolsrd(ETH0);
    awaitRoute(far, "10.0.0.4", "via");
    awaitLink(node, "10.0.0.2", "cost", "1.000");
    awaitLink(node, "10.0.0.4", "cost", "1.000");
    visit.terminate();
    awaitNoRoute(far, "10.0.0.4");
    // Of two records more than 30 s apart, the younger wins whatever its number.
    Wait.pause(ofSeconds(31));
    restart(node, daemon);
    mesh.air().setLoss(node, newcomer, 0);

    Wait.until(
        "n1's route to the new neighbour", AFTER_A_START, () -> !far.route("10.0.0.5").isEmpty());
  }

  /** Records are handed on in the order of a hash, which puts 10.0.0.101 before 10.0.0.3. */
  @Test
  void aJoinerGivesAnAliasToTheAddressThatClaimedItLast() throws IOException {
    Mesh mesh = chain(3);
    Host joiner = mesh.get(0);
    Host between = mesh.get(1);
    Host node = mesh.get(2);
    testbed.segment().attach(node, "eth1", "10.0.1.3/24");
    String both = ETH0 + "Interface \"eth1\" {}";
    between.startJolsrd(ETH0);
    Program daemon = node.startJolsrd(both);
    awaitRoute(between, "10.0.1.3", "via 10.0.0.3 ");

    daemon.kill();
    Files.delete(checkpoint(node, testbedFolder(node)));
    node.shell("ip address flush dev eth0 && ip address add 10.0.0.101/24 brd + dev eth0");
    node.startJolsrd(both);
    awaitRoute(between, "10.0.1.3", "via 10.0.0.101 ");
    // Until then, a route by the dead address would take the same first hop.
    awaitNoRoute(between, "10.0.0.3");
    started(joiner.startJolsrd(ETH0));

    awaitRoute(joiner, "10.0.0.101", "via 10.0.0.2 ");
    Wait.until("n1's route to the alias", AFTER_A_START, () -> !joiner.route("10.0.1.3").isEmpty());
    assertThat(joiner.olsrctl("path", "10.0.1.3")).contains("10.0.0.101");
  }

  /**
   * For about 5 s after the order, the old quality stands in for a new estimate that is still
   * rising. The fade comes early in that time, so that a slow machine does not miss it.
   */
  @Test
  void theCostFollowsAFadeSoonAfterARestart() throws IOException {
    Mesh mesh = mesh(Family.IPV4, 2);
    Host node = mesh.get(0);
    EmulatedRadio radio = EmulatedRadio.start(mesh.air(), mesh.hosts());
    radio.setSnr(node, mesh.get(1), 40);
    Program daemon = EmulatedRadioTest.startOnRadio(node);
    EmulatedRadioTest.startOnRadio(mesh.get(1));
    awaitStrongLink(node);
    restart(node, daemon);
    awaitStrongLink(node);

    radio.setSnr(node, mesh.get(1), 6);

    // At 9 Mb/s in place of 54, the link costs 6 or more.
    Wait.until(
        "n1's link to cost more than 5",
        AFTER_A_FADE,
        () -> link(node, "10.0.0.2").get("cost").getAsDouble() > 5);
  }

  private static void awaitStrongLink(Host node) throws IOException {
    awaitLink(node, "10.0.0.2", "snr_db", "40.0");
    awaitLink(node, "10.0.0.2", "cost", "1.000");
  }

  private static void reload(Host host, Program daemon, String config) throws IOException {
    host.configure(config);
    daemon.signal("HUP");
  }

  /** Returns once the new process runs. */
  private static void restart(Host host, Program daemon) throws IOException {
    long starts = starts(daemon);
    host.olsrctl("restart");
    eventually(host + " to run again", () -> starts(daemon) > starts);
  }

  private static long starts(Program daemon) {
    return Pattern.compile("is running").matcher(daemon.output()).results().count();
  }

  /** The run directory of every daemon that is given no other. */
  private static Path testbedFolder(Host host) {
    return host.file("conf").getParent();
  }

  private static Path checkpoint(Host host, Path runDirectory) throws IOException {
    Object inode = Files.getAttribute(Path.of("/proc/" + host.pid() + "/ns/net"), "unix:ino");
    return runDirectory.resolve("net" + inode + "-ipv4/checkpoint");
  }

  private static void awaitCheckpoint(Host host, Path runDirectory, String line)
      throws IOException {
    Path file = checkpoint(host, runDirectory);
    eventually(
        host + "'s checkpoint to have '" + line + "'",
        () -> Files.exists(file) && Files.readString(file).contains(line));
  }
}
