package org.jolsrd.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jolsrd.lab.netns.Host;
import org.jolsrd.lab.netns.Program;
import org.jolsrd.olsr.net.Family;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** This daemon takes a relay over from the released one, with all that the old one stored. */
@Tag("release")
class TakeoverTest extends MeshTest {
  private static final String FOREIGN = "198.51.100.0/24 via 10.0.0.1 dev eth0 metric 2 onlink";
  private static final String MAPS = "$STATE_DIRECTORY/snr-maps-*-ipv4";
  private static final String CHECKPOINT =
      "$RUNTIME_DIRECTORY/net$(stat -Lc %i /proc/self/ns/net)-ipv4/checkpoint";

  private final Installation released = Installation.released();
  private final Installation current = Installation.current();
  private Host sender;
  private Host relay;
  private FirstHook hook;
  private String config;

  /** Starts whatever takes the old daemon's place. */
  private interface Successor {
    Program start() throws IOException;
  }

  @BeforeEach
  void startTheNeighbors() throws IOException {
    Mesh mesh = chain(3);
    sender = mesh.get(0);
    relay = mesh.get(1);
    relay.shell("ip route add " + FOREIGN);
    hook = new FirstHook(relay, mesh.air().mac(sender));
    config =
        "InterfaceDefaults { HelloValidityTime 60 } SnrMapSaveInterval 1 SrcIpRoutes yes MainIp 10.0.0.2 RtTableDefault 112 RtTableDefaultPriority 40000"
            + " Interface \"eth0\" { "
            + hook.configLine()
            + " }";
    // They count losses as olsrd does, so that a JVM's slow start on a busy machine is no fault.
    String patient = "LinkQualityAlgorithm \"etx_ff\" Interface \"eth0\" { HelloValidityTime 60 }";
    released.start(sender, patient);
    released.start(mesh.get(2), "Hna4 { 0.0.0.0/0 192.168.3.0/24 }" + patient);
  }

  @AfterEach
  void closeHook() throws IOException {
    hook.close();
  }

  @Test
  void afterAKill() throws IOException {
    Program old = released.start(relay, config);
    assertTakesOver(
        () -> {
          old.kill();
          return current.start(relay, config);
        });
  }

  @Test
  void afterAPackageUpgrade() throws IOException {
    assumeTrue(relay.run("cat", "/proc/self/uid_map").contains("4294967295"), "dpkg needs root");
    String system = privateSystem();
    relay.shell(system + install(released));
    Program daemon =
        relay.start("sh", "-c", system + "olsrd -nofork -f " + relay.configure(config));
    assertTakesOver(
        () -> {
          assertThat(relay.shell(system + install(current))).contains("Restarting.");
          return daemon;
        });
  }

  private static String install(Installation version) throws IOException {
    try (Stream<Path> files = Files.list(version.packages())) {
      return "dpkg --force-depends --no-triggers -i /run/packages/"
          + files
              .filter(file -> file.getFileName().toString().startsWith("jolsrd_"))
              .findAny()
              .orElseThrow();
    }
  }

  /**
   * Gives the relay a copy-on-write view of this machine's files, so that dpkg changes nothing
   * outside. Returns the words that run a command there.
   */
  private String privateSystem() throws IOException {
    Path folder = Files.createDirectory(relay.file("system"));
    Program holder =
        relay.start(
            "unshare",
            "-m",
            "sh",
            "-ec",
            """
            mount -t tmpfs none "$0"; cd "$0"; mkdir upper work root
            mount -t overlay -o lowerdir=/,upperdir=upper,workdir=work none root
            mount -t tmpfs none root/run
            mount --rbind /proc root/proc; mount --rbind /dev root/dev
            mkdir -p "root$1" "root/run/packages$2" "root/run/packages$3"
            mount --bind "$1" "root$1"
            mount --bind -r "$2" "root/run/packages$2"; mount --bind -r "$3" "root/run/packages$3"
            echo ready; exec cat
            """,
            folder.toString(),
            folder.getParent().toString(),
            released.packages().toString(),
            current.packages().toString());
    holder.awaitOutput("ready");
    return "exec nsenter -m -t " + holder.pid() + " chroot " + folder.resolve("root") + " ";
  }

  private void assertTakesOver(Successor successor) throws IOException {
    awaitRoute(relay, "192.168.3.0/24", "via");
    awaitLink(relay, "10.0.0.1", "snr_db", "21.0");
    eventually("a taught map", () -> taughtCells(exportedMap()).size() >= 2);
    hook.fallIdle();
    for (String neighbor : List.of("10.0.0.1", "10.0.0.3")) {
      awaitLink(relay, neighbor, "nlq", "1.000");
    }
    eventually(
        "the map to be saved", () -> taughtCells(stored(MAPS)).equals(taughtCells(exportedMap())));
    eventually("a checkpoint with both links", () -> stored(CHECKPOINT).contains("10.0.0.3"));
    SteadyPing stream = new SteadyPing(sender, "10.0.0.3");
    List<String> map = taughtCells(exportedMap());
    String routes = relay.run("ip", "route", "show", "table", "all");
    String oldVersion = version();
    int[] oldNumbers = sequenceNumbers();

    Program daemon = successor.start();

    daemon.awaitOutput("adopted 4 routes");
    assertThat(version()).isNotEqualTo(oldVersion);
    awaitLink(relay, "10.0.0.1", "snr_db", "21.0");
    eventuallyPasses(() -> assertThat(taughtCells(exportedMap())).isEqualTo(map));
    eventually(
        "all routes to be found again", () -> query(relay, "routes").getAsJsonArray().size() == 4);
    assertThat(relay.run("ip", "route", "show", "table", "all")).isEqualTo(routes);
    stream.assertWhole();
    assertThat(daemon.terminate()).isZero();

    int[] numbers = sequenceNumbers();
    for (int i = 0; i < 2; i++) {
      assertThat((numbers[i] - oldNumbers[i]) & 0xFFFF).as("numbers carry on").isBetween(1, 8192);
    }
    // Only the journal tells its routes from the foreign one, and only the checkpoint knows how the
    // host was before the old daemon changed it.
    assertThat(relay.routes(Family.IPV4)).containsExactly(FOREIGN);
    assertThat(relay.shell("ip route show table all; ip rule; ip address show lo"))
        .doesNotContain("table 112", "lookup 112", "inet 10.0.0.2");
    assertThat(relay.shell("cat /proc/sys/net/ipv4/ip_forward")).isEqualTo("0\n");
    assertThat(daemon.output()).doesNotContain("damaged", "ERROR", "NoClassDefFoundError");
  }

  private String version() throws IOException {
    return query(relay, "status").getAsJsonObject().get("version").getAsString();
  }

  private String exportedMap() throws IOException {
    return query(relay, "export-maps 10.0.0.1").getAsJsonObject().get("maps").getAsString();
  }

  /** Rate, SNR, delivery and frames of each. */
  private static List<String> taughtCells(String maps) {
    return maps.lines().filter(line -> line.matches("\\d.*")).toList();
  }

  /** The message number and the ANSN in the checkpoint. */
  private int[] sequenceNumbers() throws IOException {
    return stored(CHECKPOINT)
        .lines()
        .filter(line -> line.startsWith("router "))
        .flatMap(line -> Stream.of(line.split(" ", -1)).skip(2).limit(2))
        .mapToInt(Integer::parseInt)
        .toArray();
  }

  /** A file that the daemon keeps, or "" while there is none. */
  private String stored(String pattern) throws IOException {
    return relay.shell("cat " + pattern + " 2>/dev/null || true");
  }
}
