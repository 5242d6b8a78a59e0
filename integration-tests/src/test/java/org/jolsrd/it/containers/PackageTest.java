package org.jolsrd.it.containers;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jolsrd.lab.netns.Testbed;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.testcontainers.containers.Network;

/**
 * Each kind of package, on three machines in a line. One ping runs from end to end throughout,
 * while the relay goes through what a node on a roof does. Each test goes on from the one before.
 */
@Tag("containers")
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@Execution(ExecutionMode.SAME_THREAD)
class PackageTest {
  private static final Path DIST = Testbed.root().resolve("target/dist");
  private static final long SMALL_MEMORY_BYTES = 64_000_000;
  private static final String INSTALL = "apt-get install -y -o Dpkg::Options::=--force-unsafe-io ";
  private static final String DEFAULTS =
      "START_OLSRD=YES\nMESH_IF=\"%s\"\nDAEMON_OPTS=\"-i $MESH_IF -d 0\"";
  private static final String OPERATORS_FILES =
      "cat /etc/olsrd/olsrd.conf /etc/default/olsrd; md5sum /etc/init.d/olsrd; test -x /etc/init.d/olsrd; ls /etc/rc?.d/*olsrd";

  private static final String LONG_VALIDITY = "InterfaceDefaults { HelloValidityTime 120 } ";

  /** They count losses as olsrd does, so that a JVM's slow start on a busy machine is no fault. */
  private static final String PATIENT = LONG_VALIDITY + "LinkQualityAlgorithm \"etx_ff\" ";

  private final Deque<AutoCloseable> resources = new ArrayDeque<>();

  /** No Java, and 64 MB. */
  private Machine first;

  /** Debian's Java, and olsrd's init script under systemd. */
  private Machine relay;

  /** No Java, and our unit. */
  private Machine last;

  private String lastAddress;
  private String operatorsFiles;

  @BeforeAll
  void startMachines() throws IOException {
    Network left = network();
    Network right = network();
    first = own(Machine.withMemory(Machine.BARE, left, SMALL_MEMORY_BYTES));
    relay = own(Machine.withSystemd(Machine.WITH_JAVA, left));
    last = own(Machine.withSystemd(Machine.BARE, right));
    relay.join(right);
    lastAddress = last.run("hostname -I").split(" ", -1)[0];
    String arch = first.run("dpkg --print-architecture");
    first.give(DIST, "jolsrd-standalone-*" + arch + ".*", "/dist");
    relay.give(DIST, "{jolsrd_,jolsrd-hook_,jolsrd-[0-9]}*" + arch + ".*", "/dist");
    last.give(DIST, "jolsrd-standalone_*" + arch + ".*", "/dist");
    String release =
        requireNonNull(System.getenv("JOLSRD_RELEASE"), "make test-containers runs these tests");
    relay.give(Path.of(release, "target/dist"), "jolsrd_*", "/release");
  }

  @AfterAll
  void removeAll() throws Exception {
    for (AutoCloseable resource : resources) {
      resource.close();
    }
  }

  private <T extends AutoCloseable> T own(T resource) {
    resources.push(resource);
    return resource;
  }

  private Network network() {
    return own(
        Network.builder().createNetworkCmdModifier(command -> command.withInternal(true)).build());
  }

  @Test
  @Order(1)
  void theStandaloneTarballRunsIn64MegabytesWithoutJava() throws IOException {
    assertThat(first.succeeds("command -v java")).isFalse();
    first.run(
        "mkdir '/opt/some where'; cd '/opt/some where'; tar xf /dist/*.tar.gz --strip-components=1");
    // Without a class archive, which cannot be made in so little memory.
    first.run("echo '" + PATIENT + "' >/olsrd.conf");
    first.run(
        "cd '/opt/some where'; bin/jolsrd -f /olsrd.conf -i eth0 -nofork >/daemon.log 2>&1 &");
    first.await("grep 'is running' /daemon.log");
  }

  @Test
  @Order(2)
  void theStandalonePackagesUnitTakesItsInterfacesFromOlsrdsDefaults() throws IOException {
    last.run(INSTALL + "/dist/*.deb");
    assertThat(last.succeeds("command -v java")).isFalse();
    last.run("echo '" + DEFAULTS.formatted("eth0") + "' >/etc/default/olsrd");
    last.run("echo '" + PATIENT + "LoadPlugin \"olsrd_httpinfo.so\" {}' >/etc/olsrd/olsrd.conf");
    last.run("systemctl enable --now jolsrd");
    last.await("olsrctl interfaces | grep eth0");
    assertThat(last.run("ls /usr/lib/jolsrd/java")).contains("daemon.jsa", "olsrctl.jsa");
    String pid = last.run("systemctl show -P MainPID jolsrd");
    assertThat(last.run("pidof olsrd")).isEqualTo(pid);
    // The unit's sandbox is in force, and the trimmed runtime serves the status page.
    assertThat(last.run("cat /proc/" + pid + "/status"))
        .contains("NoNewPrivs:\t1", "CapBnd:\t0000000000003420");
    assertThat(
            last.run(
                "exec 3<>/dev/tcp/127.0.0.1/1978; printf 'GET /metrics HTTP/1.0\\r\\n\\r\\n' >&3; cat <&3"))
        .contains("200 OK", "# TYPE");

    last.run("systemctl reload jolsrd; kill -9 " + pid);
    last.await("olsrctl status && [ $(pidof olsrd) != " + pid + " ]");
  }

  @Test
  @Order(3)
  void theSmallTarballRoutesAsAStandInForOlsrd() throws IOException {
    relay.run("tar xf /dist/*.tar.gz -C /opt; ln -s /opt/jolsrd-* /opt/stand-in");
    relay.run("sh /scripts/stand-in; " + INSTALL + "/olsrd.deb");
    relay.run("echo '" + DEFAULTS.formatted("eth0 eth1") + "' >/etc/default/olsrd");
    relay.run(
        "echo '"
            + LONG_VALIDITY
            + "LoadPlugin \"olsrd_txtinfo.so.0.1\" {}' >>/etc/olsrd/olsrd.conf");
    relay.run("systemctl restart olsrd");
    operatorsFiles = relay.run(OPERATORS_FILES);

    first.await("ip route show " + lastAddress + " | grep via");
    first.run("ping -n -i0.1 -c36000 " + lastAddress + " >/ping.log 2>&1 &");
    awaitReplies();
  }

  @Test
  @Order(4)
  void theSwapNeedsNoFurtherCommand() throws IOException {
    String before = relay.run("pidof olsrd");
    relay.run(INSTALL + "/dist/*.deb");

    assertThat(relay.run("pidof olsrd")).isNotEqualTo(before);
    assertThat(relaysProgram()).isEqualTo("/usr/lib/jolsrd/bin/jolsrd");
    assertThat(relay.run(OPERATORS_FILES)).isEqualTo(operatorsFiles);
    awaitReplies();
    assertThat(relay.run("olsrctl path " + lastAddress)).contains("\n1 ");
    assertThat(relay.run("ls /usr/lib/jolsrd/java; /usr/lib/jolsrd/bin/jolsrd-hook || true"))
        .contains("daemon.jsa", "usage: jolsrd-hook");
    assertThat(
            relay.run(
                ". /usr/share/bash-completion/completions/olsrctl; COMP_WORDS=(olsrctl do) COMP_CWORD=1; _olsrctl; echo $COMPREPLY"))
        .isEqualTo("doctor");
  }

  @Test
  @Order(5)
  void theInitScriptRestartsTheDaemon() throws IOException {
    String before = relay.run("pidof /usr/sbin/olsrd");
    relay.run("/etc/init.d/olsrd restart");

    assertThat(relay.run("pidof /usr/sbin/olsrd")).matches("\\d+").isNotEqualTo(before);
    awaitReplies();
  }

  @Test
  @Order(6)
  void theWayBackLeavesOnlyOlsrdRunningWithItsFiles(@TempDir Path staged) throws Exception {
    // This time the stand-in's daemon is what make install leaves.
    Process make =
        new ProcessBuilder("make", "-s", "install", "PREFIX=/opt/mesh", "DESTDIR=" + staged)
            .directory(Testbed.root().toFile())
            .redirectErrorStream(true)
            .start();
    String output = new String(make.getInputStream().readAllBytes(), UTF_8);
    assertThat(make.waitFor()).as(output).isZero();
    assertThat(staged.resolve("opt/mesh/lib/systemd/system/jolsrd.service"))
        .content()
        .contains("exec /opt/mesh/sbin/olsrd ", "=/opt/mesh/bin/olsrctl ");
    relay.give(staged.resolve("opt/mesh/lib"), "jolsrd", "/opt/mesh/lib");
    relay.run("ln -sfn /opt/mesh/lib/jolsrd /opt/stand-in");

    relay.run(INSTALL + "/olsrd.deb");

    assertThat(relaysProgram()).isEqualTo("/opt/mesh/lib/jolsrd/bin/jolsrd");
    assertThat(relay.run(OPERATORS_FILES)).isEqualTo(operatorsFiles);
    assertThat(relay.run("dpkg-divert --list; ls /etc/olsrd /etc/default /etc/init.d"))
        .doesNotContain("olsrd-package", "dpkg-");
    awaitReplies();
  }

  @Test
  @Order(7)
  void anUpgradeFromTheReleaseLosesNoPing() throws IOException {
    relay.run(
        INSTALL
            + "/release/*.deb; chmod +x /etc/init.d/olsrd; systemctl daemon-reload; systemctl start olsrd");
    assertThat(relaysProgram()).isEqualTo("/usr/lib/jolsrd/bin/jolsrd");
    String pid = relay.run("pidof olsrd");
    relay.await("[ $(ip route | grep -c onlink) -ge 2 ] && olsrctl path " + lastAddress);
    int from = awaitReplies();

    assertThat(relay.run(INSTALL + "/dist/*.deb")).contains("Restarting.");

    relay.await("[ /proc/" + pid + "/exe -ef /usr/sbin/olsrd ] && olsrctl path " + lastAddress);
    assertThat(relay.run("pidof olsrd")).isEqualTo(pid);
    int to = awaitReplies();
    Set<Integer> answered = Set.copyOf(replies());
    assertThat(IntStream.rangeClosed(from, to).filter(number -> !answered.contains(number)))
        .as("lost pings")
        .isEmpty();
  }

  @Test
  @Order(8)
  void purgingOlsrdLeavesItsFilesAndItsPlaceInTheBootSequence() throws IOException {
    assertThat(relay.run("apt-get purge -y olsrd"))
        .contains("Purging configuration files for olsrd");

    assertThat(relay.run(OPERATORS_FILES)).isEqualTo(operatorsFiles);
    relay.run("systemctl daemon-reload; systemctl is-enabled olsrd; systemctl restart olsrd");
    awaitReplies();
  }

  @Test
  @Order(9)
  void removalEndsTheDaemonHoweverItWasStarted() throws IOException {
    relay.run(
        "systemctl stop olsrd; jolsrd -d 0 -i eth0 eth1; apt-get purge -y jolsrd jolsrd-hook");
    last.run("apt-get purge -y jolsrd-standalone");

    for (Machine each : List.of(relay, last)) {
      assertThat(
              each.run(
                      "ps -eo args; dpkg-divert --list; ls /usr/lib /usr/sbin /etc/systemd/system/*.wants | cat")
                  .lines())
          .filteredOn(line -> !line.contains("ps -eo"))
          .noneMatch(line -> line.contains("olsrd"));
      assertThat(each.run("ip route")).doesNotContain("onlink");
    }
    assertThat(relay.run(OPERATORS_FILES)).isEqualTo(operatorsFiles);
  }

  /** Of the one daemon that runs there. */
  private String relaysProgram() throws IOException {
    return relay.run("readlink \"/proc/$(pidof olsrd)/exe\"");
  }

  /** Waits for two more seconds' worth of replies, and returns the number of the last. */
  private int awaitReplies() throws IOException {
    first.await("[ $(grep -c ttl=63 /ping.log) -ge " + (replies().size() + 20) + " ]");
    return Collections.max(replies());
  }

  private List<Integer> replies() throws IOException {
    return Pattern.compile("icmp_seq=(\\d+) ttl=63")
        .matcher(first.run("cat /ping.log"))
        .results()
        .map(reply -> Integer.valueOf(reply.group(1)))
        .toList();
  }
}
