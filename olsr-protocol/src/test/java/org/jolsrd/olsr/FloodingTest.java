package org.jolsrd.olsr;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.jolsrd.olsr.Bench.mpr;
import static org.jolsrd.olsr.Bench.sym;
import static org.jolsrd.olsr.Nanos.MILLISECOND;
import static org.jolsrd.olsr.Nanos.SECOND;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.Stream;
import org.jolsrd.olsr.Bench.Sent;
import org.jolsrd.olsr.InterfaceSettings.Mode;
import org.jolsrd.olsr.wire.Message;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FloodingTest {
  private static final int UNKNOWN = 150;
  private final Bench bench = new Bench(Metric.ETX_FF);

  private Message unknown(int ttl, int bytes) {
    return bench.message(UNKNOWN, 9, ttl, ByteBuffer.wrap("x".repeat(bytes).getBytes(US_ASCII)));
  }

  @Test
  void anUnknownTypeIsRelayedOnceAndOnlyForASelector() {
    bench.hello(2, sym(1));
    bench.hello(3, mpr(1));
    Message message = unknown(5, 8);
    bench.receive(4, message);
    bench.receive(2, message);
    bench.run(SECOND);
    assertThat(bench.sent(UNKNOWN)).isEmpty();
    bench.receive(3, message, message, unknown(1, 8));
    bench.run(SECOND);
    assertThat(bench.sent(UNKNOWN)).extracting(Sent::message).containsExactly(message.relayed());
    assertThat(bench.count(Counter.NOT_SYMMETRIC)).isOne();
  }

  @Test
  void aDiscoveryMessageIsRelayedWithoutWaitingForCompany() {
    bench.hello(2, mpr(1));
    bench.run(2 * SECOND);
    for (int i = 1; i <= 20; i++) {
      bench.receive(2, bench.message(Message.DISCOVERY, 9, 5, ByteBuffer.allocate(28)));
      bench.run(25 * MILLISECOND);
      assertThat(bench.sent(Message.DISCOVERY)).hasSize(i);
    }
  }

  @ParameterizedTest
  @CsvSource({"MESH,MESH,eth0 eth1", "ETHER,ETHER,eth1", "MESH,SILENT,eth0"})
  void modesDecideWhereRelaysLeave(Mode incoming, Mode other, String expected) {
    bench.addInterface("eth0", 1, 1500, incoming);
    bench.addInterface("eth1", 101, 1500, other);
    bench.hello(2, mpr(1));
    bench.receive(2, unknown(5, 8));
    bench.run(SECOND);
    assertThat(bench.sent(UNKNOWN)).extracting(Sent::via).containsExactly(expected.split(" ", -1));
    assertThat(bench.sent(Message.MID)).extracting(Sent::via).contains("eth0", "eth1");
  }

  @Test
  void relaysArePackedUpToTheMtuAndALargerOneGoesAlone() {
    bench.addInterface("eth0", 1, 300, Mode.MESH);
    bench.hello(2, mpr(1));
    bench.run(2 * SECOND);
    bench.receive(
        2, unknown(5, 100), unknown(5, 100), unknown(5, 100), unknown(5, 400), unknown(5, 100));
    bench.run(SECOND);
    assertThat(bench.sent(UNKNOWN))
        .extracting(Sent::packetBytes)
        .startsWith(228, 228, 116, 416)
        .hasSize(5);
  }

  @Test
  void aBusyOriginatorIsRememberedForTheWholeHoldTime() {
    bench.hello(2, mpr(1));
    List<Message> messages = Stream.generate(() -> unknown(5, 4)).limit(200).toList();
    for (int lap = 0; lap < 2; lap++) {
      messages.forEach(message -> bench.receive(2, message));
    }
    assertThat(bench.count(Counter.MESSAGES_RELAYED)).isEqualTo(200);
    bench.run(31 * SECOND);
    bench.receive(2, messages.get(0));
    assertThat(bench.count(Counter.MESSAGES_RELAYED)).isEqualTo(201);
  }
}
