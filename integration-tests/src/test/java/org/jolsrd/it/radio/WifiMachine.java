package org.jolsrd.it.radio;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jolsrd.lab.netns.Testbed;
import org.jspecify.annotations.Nullable;

/** Debian's kernel under QEMU, with simulated radios on our medium, and a shell on its console. */
final class WifiMachine implements Closeable {
  static final Path NATIVE = Testbed.root().resolve("native");

  private static final Path VM = NATIVE.resolve("target/vm");
  private static final Pattern END = Pattern.compile("(.*)<<(\\d+)>>");

  private @Nullable Process qemu;
  private final BlockingQueue<String> console = new LinkedBlockingQueue<>();

  /** The kernel is "default", or a series such as "6.12". */
  void boot(String kernel) throws IOException {
    boot(kernel, List.of());
  }

  /** The machine may read these folders of the host's too. */
  void boot(String kernel, List<String> folders) throws IOException {
    List<String> shares =
        new ArrayList<>(List.of("/usr", "/etc/alternatives", Testbed.root().toString()));
    shares.addAll(folders);
    Path javaHome = Path.of(System.getProperty("java.home"));
    // Debian keeps a JDK's settings in /etc.
    Stream.of(
            javaHome,
            javaHome.resolve("lib/jvm.cfg").toRealPath().getParent(),
            javaHome.resolve("conf/net.properties").toRealPath().getParent())
        .map(Path::toString)
        .filter(folder -> shares.stream().noneMatch(folder::startsWith))
        .forEach(shares::add);
    onHost(
        Stream.concat(
                Stream.of(NATIVE.resolve("test/vm-prepare").toString(), kernel), shares.stream())
            .toList());
    // Loading classes is most of what an emulated processor does for a daemon.
    onHost(List.of(Testbed.root().resolve("bin/warm-up").toString()));

    List<String> command =
        new ArrayList<>(
            List.of(
                "qemu-system-x86_64 -accel tcg -cpu qemu64 -smp 2 -m 1536 -nic none -nodefaults -display none -serial stdio -no-reboot"
                    .split(" ", -1)));
    command.addAll(
        List.of(
            "-kernel",
            VM.resolve(kernel + "/vmlinuz").toString(),
            "-initrd",
            VM.resolve(kernel + "/initrd").toString(),
            "-append",
            "console=ttyS0 loglevel=1 panic=-1 mitigations=off norandmaps"));
    for (int i = 0; i < shares.size(); i++) {
      command.addAll(
          List.of(
              "-virtfs",
              "local,path="
                  + shares.get(i)
                  + ",mount_tag=share"
                  + i
                  + ",security_model=none,readonly=on,multidevs=remap"));
    }
    Process qemu = new ProcessBuilder(command).redirectErrorStream(true).start();
    this.qemu = qemu;
    Runtime.getRuntime().addShutdownHook(new Thread(qemu::destroyForcibly));
    Thread reader = new Thread(() -> qemu.inputReader(UTF_8).lines().forEach(console::add));
    reader.setDaemon(true);
    reader.start();
    StringBuilder boot = new StringBuilder();
    while (!boot.toString().contains("booted")) {
      boot.append(nextLine(boot)).append('\n');
    }
    run(
        "export JAVA_HOME='"
            + javaHome
            + "' KERNEL='"
            + kernel
            + "' ROOT='"
            + Testbed.root()
            + "'; . \"$ROOT/native/test/vm-functions\"");
  }

  private static void onHost(List<String> command) throws IOException {
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.onExit().join().exitValue()).as(output).isZero();
  }

  /** Runs a line of bash that must succeed; see vm-functions for the words it may use. */
  String run(String line) throws IOException {
    Process qemu = requireNonNull(this.qemu);
    qemu.getOutputStream()
        .write(("{ " + line + "\n} </dev/null 2>&1; echo \"<<$?>>\"\n").getBytes(UTF_8));
    qemu.getOutputStream().flush();
    StringBuilder output = new StringBuilder();
    while (true) {
      String next = nextLine(output);
      Matcher end = END.matcher(next);
      if (!end.matches()) {
        output.append(next).append('\n');
      } else if (end.group(2).equals("0")) {
        return output.append(end.group(1)).toString().strip();
      } else {
        throw new IOException(line + " failed: " + output + end.group(1));
      }
    }
  }

  boolean succeeds(String line) throws IOException {
    return run(line + " >/dev/null 2>&1; echo $?").equals("0");
  }

  private String nextLine(CharSequence soFar) throws IOException {
    try {
      String line = console.poll(180, TimeUnit.SECONDS);
      if (line == null) {
        throw new IOException("the virtual machine fell silent after: " + soFar);
      }
      return line;
    } catch (InterruptedException e) {
      throw new IOException(e);
    }
  }

  @Override
  public void close() {
    if (qemu != null) {
      qemu.destroyForcibly().onExit().join();
    }
  }
}
