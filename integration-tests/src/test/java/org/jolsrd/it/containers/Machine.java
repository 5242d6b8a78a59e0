package org.jolsrd.it.containers;

import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import com.github.dockerjava.api.model.Capability;
import com.github.dockerjava.api.model.HostConfig;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jolsrd.lab.netns.Wait;
import org.testcontainers.containers.Container;
import org.testcontainers.containers.GenericContainer;
import org.testcontainers.containers.Network;
import org.testcontainers.utility.MountableFile;

/** A container that knows nothing of the checkout but the files that it is given. */
final class Machine implements AutoCloseable {
  static final String BARE = "localhost/jolsrd-test-bare:latest";
  static final String WITH_JAVA = "localhost/jolsrd-test-java:latest";

  private final GenericContainer<?> container;

  private Machine(String image, Network network, Consumer<HostConfig> settings, String... command) {
    container = new GenericContainer<>(image);
    container
        .withImagePullPolicy(unused -> false)
        .withNetwork(network)
        .withCommand(command)
        .withCopyFileToContainer(MountableFile.forClasspathResource("containers"), "/scripts")
        .withCreateContainerCmdModifier(
            create ->
                settings.accept(
                    create
                        .getHostConfig()
                        .withCapAdd(Capability.NET_ADMIN, Capability.NET_RAW)
                        .withSysctls(
                            Map.of(
                                "net.ipv4.ip_forward", "1", "net.ipv4.conf.all.rp_filter", "0"))))
        .start();
  }

  /** Without an init system, and without swap. */
  static Machine withMemory(String image, Network network, long bytes) {
    return new Machine(
        image, network, host -> host.withMemory(bytes).withMemorySwap(bytes), "sleep", "3600");
  }

  static Machine withSystemd(String image, Network network) throws IOException {
    Machine machine =
        new Machine(
            image,
            network,
            host ->
                host.withCapAdd(Capability.NET_ADMIN, Capability.NET_RAW, Capability.SYS_ADMIN)
                    .withSecurityOpts(List.of("apparmor=unconfined")),
            "sh",
            "/scripts/boot");
    try {
      machine.await("systemctl is-active multi-user.target");
    } catch (IOException | RuntimeException e) {
      String log = machine.container.getLogs();
      machine.close();
      throw new IOException("systemd did not start: " + log, e);
    }
    return machine;
  }

  void join(Network network) {
    container
        .getDockerClient()
        .connectToNetworkCmd()
        .withNetworkId(network.getId())
        .withContainerId(container.getContainerId())
        .exec();
  }

  /** Copies in what matches a glob. */
  void give(Path folder, String glob, String destination) throws IOException {
    run("mkdir -p " + destination);
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, glob)) {
      for (Path file : files) {
        container.copyFileToContainer(
            MountableFile.forHostPath(file), destination + "/" + file.getFileName());
      }
    }
  }

  /** Runs a script that must succeed, and returns its output. */
  String run(String script) throws IOException {
    Container.ExecResult result = execute(script);
    assertThat(result.getExitCode()).as("%s:%n%s", script, result.getStdout()).isZero();
    return result.getStdout().strip();
  }

  boolean succeeds(String script) throws IOException {
    return execute(script).getExitCode() == 0;
  }

  void await(String script) throws IOException {
    Wait.until(script, ofMinutes(3), ofSeconds(1), () -> succeeds(script));
  }

  private Container.ExecResult execute(String script) throws IOException {
    try {
      return container.execInContainer("bash", "-ec", "exec 2>&1; " + script);
    } catch (InterruptedException e) {
      throw new IOException(e);
    }
  }

  @Override
  public void close() {
    container.close();
  }
}
