package org.jolsrd.olsr.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Stock olsrd's traffic must decode to what tshark saw, and encode back to the same bytes. */
class CaptureTest {
  private static final Path SHARED =
      Path.of(System.getProperty("jolsrd.root"), "../shared/olsrd/captures");

  @ParameterizedTest
  @ValueSource(strings = {"lq-ipv4", "lq-ipv6", "rfc-ipv4", "fragmented"})
  void bundledCapturesDecode(String name) throws Exception {
    check(Path.of("src/test/resources/captures"), name);
  }

  @ParameterizedTest
  @ValueSource(strings = {"ffeth", "fisheye", "mixed", "nameservice", "order", "secure", "smartgw"})
  void sharedCapturesDecode(String name) throws Exception {
    assumeTrue(Files.isDirectory(SHARED), "no further captures at " + SHARED);
    check(SHARED.resolve(name), name);
  }

  private static void check(Path folder, String name) throws Exception {
    List<String> lines = Files.readAllLines(folder.resolve(name + ".tsv"));
    Iterator<String> rows = lines.subList(1, lines.size()).iterator();
    ByteBuffer pcap =
        ByteBuffer.wrap(Files.readAllBytes(folder.resolve(name + ".pcap")))
            .order(ByteOrder.LITTLE_ENDIAN)
            .position(24);
    for (int number = 1; pcap.hasRemaining(); number++) {
      ByteBuffer frame = pcap.slice(pcap.position() + 16, pcap.getInt(pcap.position() + 8));
      pcap.position(pcap.position() + 16 + frame.limit());
      Family family = frame.getChar(12) == 0x0800 ? Family.IPV4 : Family.IPV6;
      Address source = Address.read(family, frame.position(family == Family.IPV4 ? 26 : 22));
      ByteBuffer payload = frame.position(family == Family.IPV4 ? 42 : 62).slice();
      Packet packet = Packet.decode(family, payload);
      assertThat(Packet.encode(packet.seqno(), packet.messages())).isEqualTo(payload);
      for (Message message : packet.messages()) {
        String[] row = rows.next().split("\t", -1);
        assertThat(
                Stream.of(
                        number,
                        row[1],
                        source,
                        payload.limit(),
                        packet.seqno(),
                        message.type(),
                        seconds(message.vtime()),
                        message.sizeBytes(),
                        message.originator(),
                        message.ttl(),
                        message.hops(),
                        message.seqno())
                    .map(String::valueOf))
            .containsExactly(Arrays.copyOf(row, 12));
        assertThat(message.body()).isEqualTo(ByteBuffer.wrap(HexFormat.of().parseHex(row[13])));
        String fields = fields(family, message);
        if (fields != null && !row[12].equals("-")) {
          assertThat(fields)
              .as("frame %d", number)
              .isEqualTo(
                  row[12].replaceAll(";link_message_size=\\d+", "").replace("6_addr", "_addr"));
        }
      }
    }
    assertThat(rows.hasNext()).isFalse();
  }

  private static String seconds(int timeByte) {
    return BigDecimal.valueOf(TimeByte.toNanos(timeByte), 9).stripTrailingZeros().toPlainString();
  }

  /** The body in tshark's words, or null for a plugin's type. */
  private static String fields(Family family, Message message) throws MalformedException {
    Dialect dialect = message.type() > 200 ? Dialect.LQ : Dialect.RFC;
    StringJoiner text = new StringJoiner(";");
    List<ByteBuffer> encoded;
    switch (message.type()) {
      case Message.HELLO, Message.LQ_HELLO -> {
        Hello hello = Hello.decode(family, dialect, message.body());
        text.add("htime=" + seconds(hello.htime())).add("willingness=" + hello.willingness());
        int code = -1;
        for (Hello.Entry entry : hello.entries()) {
          if (entry.linkCode() != code) {
            text.add("link_type=" + entry.linkCode());
          }
          code = entry.linkCode();
          text.add(neighbor(dialect, entry.address(), entry.quality()));
        }
        encoded = hello.encode(family, dialect, 1400);
      }
      case Message.TC, Message.LQ_TC -> {
        Tc tc = Tc.decode(family, dialect, message.body());
        text.add("ansn=" + tc.ansn());
        tc.entries()
            .forEach(entry -> text.add(neighbor(dialect, entry.address(), entry.quality())));
        encoded = List.of(tc.encode(family, dialect));
      }
      case Message.MID -> {
        Mid mid = Mid.decode(family, message.body());
        mid.aliases().forEach(alias -> text.add("interface_addr=" + alias));
        encoded = mid.encode(family, 1400);
      }
      case Message.HNA -> {
        Hna hna = Hna.decode(family, message.body());
        hna.entries()
            .forEach(
                entry -> text.add("network_addr=" + entry.address() + ";netmask=" + entry.mask()));
        encoded = hna.encode(family, 1400);
      }
      default -> {
        return null;
      }
    }
    assertThat(encoded).containsExactly(message.body());
    return text.toString();
  }

  private static String neighbor(Dialect dialect, Address address, int quality) {
    return "neighbor_addr="
        + address
        + (dialect == Dialect.LQ
            ? ";lq=" + (quality >>> 24) + ";nlq=" + ((quality >> 16) & 255)
            : "");
  }
}
