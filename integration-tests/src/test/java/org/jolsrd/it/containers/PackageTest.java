package org.jolsrd.it.containers;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import com.github.dockerjava.api.model.Capability;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import org.jolsrd.lab.netns.Testbed;
import org.jolsrd.lab.netns.Wait;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.testcontainers.containers.Container;
import org.testcontainers.containers.GenericContainer;
import org.testcontainers.containers.Network;
import org.testcontainers.utility.MountableFile;

/** The built packages, in containers that know nothing of the checkout. */
@Tag("containers")
class PackageTest {
  private static final String PLUGINS =
      "LoadPlugin \"olsrd_txtinfo.so.0.1\" {} Interface \"eth0\" \"eth1\" {}";

  /** A stand-in for the package that ours replaces, with the operator's file in it. */
  private static final String OLD_PACKAGE =
      """
      mkdir -p /old/DEBIAN /old/usr/sbin /old/etc/olsrd; cd /old
      printf 'Package: olsrd\\nVersion: 0.6\\nArchitecture: all\\nMaintainer: none\\nDescription: old\\n' >DEBIAN/control
      echo /etc/olsrd/olsrd.conf >DEBIAN/conffiles; touch usr/sbin/olsrd etc/olsrd/olsrd.conf
      dpkg-deb -b . /old.deb; dpkg -i /old.deb
      """;

  private final Deque<AutoCloseable> resources = new ArrayDeque<>();

  @AfterEach
  void removeAll() throws Exception {
    for (AutoCloseable resource : resources) {
      resource.close();
    }
  }

  private Network network() {
    Network network =
        Network.builder().createNetworkCmdModifier(command -> command.withInternal(true)).build();
    resources.push(network);
    return network;
  }

  private GenericContainer<?> container(Network network) {
    GenericContainer<?> container = new GenericContainer<>("localhost/jolsrd-test-base:latest");
    resources.push(container);
    container
        .withImagePullPolicy(image -> false)
        .withNetwork(network)
        .withCommand("sleep", "600")
        .withCopyFileToContainer(
            MountableFile.forHostPath(Testbed.root().resolve("target/dist")), "/dist")
        .withCreateContainerCmdModifier(
            command ->
                command
                    .getHostConfig()
                    .withCapAdd(Capability.NET_ADMIN, Capability.NET_RAW)
                    .withSysctls(
                        Map.of("net.ipv4.ip_forward", "1", "net.ipv4.conf.all.rp_filter", "0")))
        .start();
    return container;
  }

  private static String run(GenericContainer<?> container, String script) throws IOException {
    try {
      Container.ExecResult result =
          container.execInContainer("bash", "-ec", "exec 2>&1; " + script);
      assertThat(result.getExitCode()).as("%s:%n%s", script, result.getStdout()).isZero();
      return result.getStdout().strip();
    } catch (InterruptedException e) {
      throw new IOException(e);
    }
  }

  @Test
  void thePackageReplacesOlsrdRoutesAcrossThreeContainersAndUpgradesInPlace() throws IOException {
    Network right = network();
    GenericContainer<?> first = container(network());
    GenericContainer<?> relay = container(first.getNetwork());
    GenericContainer<?> last = container(right);
    relay
        .getDockerClient()
        .connectToNetworkCmd()
        .withNetworkId(right.getId())
        .withContainerId(relay.getContainerId())
        .exec();

    run(relay, OLD_PACKAGE + "echo 'DebugLevel 0 " + PLUGINS + "' >/etc/olsrd/olsrd.conf");
    for (GenericContainer<?> each : List.of(first, relay)) {
      run(each, "apt-get install -y /dist/jolsrd_*.deb /dist/jolsrd-hook_*.deb");
    }
    assertThat(run(relay, "cat /etc/olsrd/olsrd.conf")).endsWith(PLUGINS);
    String pid = run(relay, "olsrd 2>/dev/null && pidof olsrd");
    run(
        first,
        "setpriv --bounding-set=-all,$(sed -n 's/^CapabilityBoundingSet=//p' /lib/systemd/system/jolsrd.service | tr 'A-Z ' 'a-z,' | sed s/cap_/+/g) jolsrd -d 0 -i eth0");
    run(
        last,
        "mkdir '/opt/some where'; cd '/opt/some where'; tar xf /dist/*.tar.gz; jolsrd-*/bin/jolsrd -d 0 -i eth0");

    String address = run(last, "hostname -I").split(" ", -1)[0];
    Wait.Condition reaches =
        () ->
            run(
                    first,
                    "ip route show "
                        + address
                        + " | grep -q via && ping -c1 -W1 "
                        + address
                        + " || true")
                .contains("ttl=63");
    Wait.until("a route across the relay", ofSeconds(90), reaches);
    assertThat(run(first, "olsrctl path " + address)).contains("\n2 ");
    assertThat(
            run(
                first,
                "ls /usr/lib/jolsrd/java /usr/lib/jolsrd/java/lib; /usr/lib/jolsrd/bin/jolsrd-hook || true"))
        .contains("daemon.jsa", "linux-x86_64", "linux-aarch_64", "usage: jolsrd-hook");
    assertThat(
            run(
                first,
                ". /usr/share/bash-completion/completions/olsrctl; COMP_WORDS=(olsrctl do) COMP_CWORD=1; _olsrctl; echo $COMPREPLY"))
        .isEqualTo("doctor");

    assertThat(run(relay, "dpkg -i /dist/jolsrd_*.deb")).contains("Restarting.");
    Wait.until(
        "the new process",
        ofSeconds(90),
        () -> run(relay, "olsrctl routes || true").lines().count() == 3);
    assertThat(run(relay, "pidof olsrd")).isEqualTo(pid);
    assertThat(reaches.holds()).isTrue();
    assertThat(run(first, "apt-get purge -y jolsrd jolsrd-hook >/dev/null; ls /usr/lib /usr/sbin"))
        .doesNotContain("olsrd");
  }
}
