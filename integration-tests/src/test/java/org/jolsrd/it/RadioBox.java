package org.jolsrd.it;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.jolsrd.lab.netns.Host;
import org.jolsrd.lab.netns.Program;

/** A host that runs the radio's side of DLEP, OONF's or the mock, and reports one station. */
final class RadioBox {
  private final Host host;
  private final String device;
  private final String station;
  private final Path oonf;
  private String group = "ff02::1:7";
  private String filler = "";
  private Program program;

  /** With {@code oonf} null, the mock runs. */
  RadioBox(Host host, String device, String station, Path oonf) {
    this.host = host;
    this.device = device;
    this.station = station;
    this.oonf = oonf;
  }

  /** OONF's radio, if OONF_REFERENCE names a folder with it. */
  static Optional<Path> findOonf() {
    return Optional.ofNullable(System.getenv("OONF_REFERENCE"))
        .filter(folder -> !folder.isEmpty())
        .map(folder -> Path.of(folder, "dlep_radio_static"));
  }

  RadioBox byIpv4() {
    group = "224.0.0.117";
    return this;
  }

  /** Starts the radio if it is not running. */
  void report(int mbps) throws IOException {
    long rate = 1_000_000L * mbps;
    // After a reload, OONF reports a station only if one of its values has gone.
    filler = filler.equals("rx_frames") ? "rx_bytes" : "rx_frames";
    write(
        oonf == null
            ? station + " " + rate + "\n"
            : """
            [global]
              lockfile -
            [dlep_radio=%1$s]
              not_proxied true
              heartbeat_interval 10.0
            [interface=%1$s]
              l2neighbor tx_bitrate %2$d %3$s
              l2neighbor rx_bitrate %2$d %3$s
              l2neighbor rx_signal -70 %3$s
              l2neighbor %4$s 1 %3$s
            """
                .formatted(device, rate, station, filler));
    if (program == null) {
      program =
          oonf == null
              ? startMock()
              : host.start(oonf.toString(), "-l", host.file("radio").toString());
    } else if (oonf != null) {
      program.signal("HUP");
    }
  }

  /** Only the mock: OONF sends no Destination Down for a station that is not proxied. */
  void loseStation() throws IOException {
    write("");
    program = program == null ? startMock() : program;
  }

  void crash() {
    program.kill();
    program = null;
  }

  private void write(String text) throws IOException {
    Files.move(Files.writeString(host.file("new"), text), host.file("radio"), ATOMIC_MOVE);
  }

  private Program startMock() throws IOException {
    try {
      return host.start(
          Path.of(System.getProperty("java.home"), "bin", "java").toString(),
          "-XX:+UseSerialGC",
          "-Xint",
          "-XX:-UsePerfData",
          "-Djava.net.preferIPv4Stack=" + !group.contains(":"),
          "-cp",
          Path.of(MockDlepRadio.class.getProtectionDomain().getCodeSource().getLocation().toURI())
              .toString(),
          MockDlepRadio.class.getName(),
          device,
          group,
          host.file("radio").toString());
    } catch (URISyntaxException e) {
      throw new IOException(e);
    }
  }
}
