package org.jolsrd.fuzz;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;
import static org.jolsrd.olsr.Nanos.SECOND;

import java.nio.ByteBuffer;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.zip.CRC32;
import org.jolsrd.daemon.config.Config;
import org.jolsrd.daemon.config.ConfigException;
import org.jolsrd.daemon.config.TextFile;
import org.jolsrd.daemon.node.internal.ReferenceMessage;
import org.jolsrd.daemon.node.internal.ReferenceRate;
import org.jolsrd.daemon.node.internal.ReferenceState;
import org.jolsrd.daemon.plugin.Plugins;
import org.jolsrd.daemon.plugin.info.InfoRequest;
import org.jolsrd.daemon.plugin.names.NameEntry;
import org.jolsrd.daemon.status.Status;
import org.jolsrd.lab.sim.LoneNode;
import org.jolsrd.lab.sim.ScriptedMesh;
import org.jolsrd.lab.sim.VirtualNode;
import org.jolsrd.lqe.StoredMaps;
import org.jolsrd.olsr.GatewayFilter;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.wire.Dialect;
import org.jolsrd.olsr.wire.Gateway;
import org.jolsrd.olsr.wire.Hello;
import org.jolsrd.olsr.wire.Hna;
import org.jolsrd.olsr.wire.MalformedException;
import org.jolsrd.olsr.wire.Message;
import org.jolsrd.olsr.wire.Packet;
import org.jolsrd.rate.RadioController;
import org.jolsrd.rate.hook.HookCodec;
import org.jolsrd.rate.hook.Report;
import org.jolsrd.sensing.Authenticator;
import org.jolsrd.sensing.Keys;

/** Jazzer's entry point. The property "target" names the parser. */
public final class Targets {
  static final Map<String, Consumer<byte[]>> ALL =
      Map.of(
          "packets",
          Targets::packets,
          "annex",
          AnnexTarget::run,
          "config",
          Targets::config,
          "dlep",
          DlepTarget::run,
          "hook",
          Targets::hook,
          "maps",
          Targets::maps,
          "multicast",
          MulticastTarget::run,
          "reference",
          Targets::reference,
          "repair",
          RepairTarget::run,
          "requests",
          Targets::request);

  private static final Config CONFIG = VirtualNode.config("", "");

  private Targets() {}

  public static void fuzzerTestOneInput(byte[] input) {
    requireNonNull(ALL.get(System.getProperty("target"))).accept(input);
  }

  /** The length is made right, and the sender a neighbour, so that the input gets far. */
  private static void packets(byte[] input) {
    LoneNode lone = new LoneNode(new ScriptedMesh(3, 1));
    ByteBuffer packet =
        ByteBuffer.allocate(Packet.HEADER_BYTES + input.length)
            .putShort((short) (Packet.HEADER_BYTES + input.length))
            .putShort((short) 1)
            .put(input)
            .flip();
    lone.node().receive(VirtualNode.index(ScriptedMesh.NEIGHBOR), packet);
    lone.receive(lone.mesh().nextTcs(3, 0), 2 * SECOND);
    lone.node().snapshot();
    for (Family family : Family.values()) {
      new Authenticator(
              Address.mask(family, 8), new Keys(List.of(new byte[1])), new SplittableRandom(1))
          .check(0, Address.mask(family, 9), packet);
      refusable(() -> NameEntry.decode(family, ByteBuffer.wrap(input)));
      refusable(
          () ->
              Hna.decode(family, ByteBuffer.wrap(input)).entries().stream()
                  .map(Gateway::of)
                  .toList());
      refusable(() -> Hello.decode(family, Dialect.RFC, ByteBuffer.wrap(input)));
    }
  }

  /** As one body, and as a run of messages: originator, validity, number (2) and rate (4). */
  private static void reference(byte[] input) {
    refusable(() -> ReferenceMessage.decode(ByteBuffer.wrap(input)));
    ReferenceRate reference = new ReferenceRate();
    for (ByteBuffer in = ByteBuffer.wrap(input); in.remaining() >= 8; ) {
      long nanos = in.position() * SECOND;
      Address originator = VirtualNode.address(in.get() & 255);
      Message message =
          new Message(
              ReferenceMessage.TYPE,
              in.get() & 255,
              originator,
              1,
              0,
              in.getChar(),
              new ReferenceMessage(in.getInt()).encode());
      refusable(
          () -> {
            reference.onMessage(nanos, message);
            return reference.poll(nanos, VirtualNode.address(256));
          });
      ReferenceState state = reference.state(List.of());
      if (!state
          .rate()
          .equals(
              state.announcers().stream()
                  .map(ReferenceState.Announcer::rate)
                  .max(Comparator.naturalOrder())
                  .orElse(ReferenceState.DEFAULT_RATE))) {
        throw new AssertionError("the highest does not win: " + state);
      }
    }
  }

  /** What is accepted must also print as a file that is accepted, and means the same. */
  private static void config(byte[] input) {
    refusable(
        () -> {
          Config config = Config.parse("fuzz", TextFile.decode(input) + "\nInterface \"a\" {}");
          config.interfaces().forEach(each -> each.settings(true));
          config.routerSettings(config.networks(), GatewayFilter.NONE);
          try {
            if (!Config.parse("printed", config.effective())
                .effective()
                .equals(config.effective())) {
              throw new AssertionError("printed differently:\n" + config.effective());
            }
          } catch (ConfigException e) {
            throw new AssertionError(config.effective(), e);
          }
          // jsoninfo would read whatever file the input names.
          return config.plugins().stream().anyMatch(plugin -> plugin.name().equals("jsoninfo"))
              ? config
              : Plugins.configure(config, unused -> {});
        });
  }

  private static void hook(byte[] input) {
    RadioController radio =
        new RadioController(
            CONFIG.radioSettings(VirtualNode.INTERFACE), mac -> true, HookCodec::write);
    List<String> lines = new String(input, US_ASCII).lines().toList();
    for (int i = 0; i < lines.size(); i++) {
      long nanos = i * SECOND / 5;
      String line = lines.get(i);
      refusable(() -> HookCodec.readOrder(line));
      refusable(
          () -> {
            Report report = HookCodec.readReport(line);
            if (report != null) {
              radio.onReport(nanos, report);
            }
            return List.of(
                radio.takeProbeReports(nanos),
                Optional.ofNullable(
                    report instanceof Report.Station station
                        ? radio.link(nanos, station.mac())
                        : null));
          });
    }
    StoredMaps learnt = radio.maps().export();
    try {
      StoredMaps.read(learnt.write());
    } catch (MalformedException e) {
      throw new AssertionError(learnt.write(), e);
    }
  }

  /** Once as it is, and once with the checksum that lets it past the door. */
  private static void maps(byte[] input) {
    String body =
        ("jolsrd-snr-maps 1\n" + new String(input, UTF_8))
            .lines()
            .map(String::strip)
            .filter(line -> !line.isEmpty())
            .collect(joining("\n", "", "\n"));
    CRC32 crc = new CRC32();
    crc.update(body.getBytes(UTF_8));
    refusable(() -> StoredMaps.read(new String(input, UTF_8)));
    refusable(
        () ->
            StoredMaps.read(body + "end " + HexFormat.of().toHexDigits((int) crc.getValue()))
                .write());
  }

  private static void request(byte[] input) {
    InfoRequest.parse(new String(input, UTF_8), false, "lin"::equals);
    Status status =
        new Status(
            CONFIG,
            new LoneNode(new ScriptedMesh(1, 1)).node().snapshot(),
            Map.of(),
            Map.of(ScriptedMesh.NEIGHBOR, "name"),
            Map.of(),
            List.of(),
            null);
    status.resolve(new String(input, UTF_8));
  }

  private static void refusable(Callable<?> parse) {
    try {
      parse.call();
    } catch (MalformedException | ConfigException e) {
      requireNonNull(e.getMessage());
    } catch (Exception e) {
      throw new AssertionError(e);
    }
  }
}
