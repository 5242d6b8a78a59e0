package org.jolsrd.dlep.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.jolsrd.dlep.internal.Hex.item;
import static org.jolsrd.dlep.internal.Hex.mac;
import static org.jolsrd.dlep.internal.Hex.message;
import static org.jolsrd.dlep.internal.Hex.number;
import static org.jolsrd.dlep.internal.Hex.welcome;
import static org.jolsrd.olsr.Nanos.SECOND;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.MacAddress;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class SessionTest {
  private static final String EXTENSIONS = item(6, "0001fff0fff1");

  private final List<String> sent = new ArrayList<>();
  private final List<MacAddress> down = new ArrayList<>();
  private final Session session = new Session(0, bytes -> sent.add(Hex.of(bytes)), down::add);

  private void receive(String... messages) {
    session.onBytes(0, Hex.bytes(String.join("", messages)));
  }

  private String last() {
    return sent.get(sent.size() - 1);
  }

  private Destination only() {
    assertThat(session.destinations()).hasSize(1);
    return session.destinations().get(0);
  }

  @Test
  void opensWithItsHeartbeatNameAndExtensions() {
    assertThat(sent)
        .containsExactly(
            message(1, item(5, "00002710"), item(4, "006a6f6c737264"), item(6, "fff0fff1")));
  }

  @Test
  void readsTheSameHoweverTcpCutsTheStream() {
    String stream =
        welcome(EXTENSIONS, item(65410, "%08x".formatted(-92_000)), item(27, "0004"))
            + message(
                7, mac(5), number(15, 130_000_000), number(14, 65_000_000), item(8, "010a000005"))
            + message(
                13, mac(5), item(65415, "%08x".formatted(-61_400)), item(65500, "00".repeat(900)))
            + message(13, mac(5), number(65418, 1000), number(65422, 70), number(65423, 3));
    for (int seed = 0; seed < 50; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      Session cut = new Session(0, unused -> {}, unused -> {});
      for (ByteBuffer in = Hex.bytes(stream); in.hasRemaining(); ) {
        int bytes = Math.min(in.remaining(), 1 + random.nextInt(1 + seed * seed));
        cut.onBytes(0, in.slice(in.position(), bytes));
        in.position(in.position() + bytes);
      }
      assertThat(cut.destinations())
          .as("seed %d", seed)
          .containsExactly(
              new Destination(
                  new MacAddress(5),
                  Set.of(Address.parse("10.0.0.5")),
                  130_000,
                  65_000,
                  -61,
                  -92,
                  1000L,
                  70L,
                  3L));
    }
  }

  @Test
  void answersEveryRequest() {
    receive(
        welcome(), message(7, mac(5)), message(3), message(11, mac(5)), message(5, item(1, "ff")));
    assertThat(sent.subList(1, sent.size()))
        .containsExactly(
            message(8, mac(5), Hex.SUCCESS),
            message(4, Hex.SUCCESS),
            message(12, mac(5), Hex.SUCCESS),
            message(6));
    assertThat(down).containsExactly(new MacAddress(5));
    assertThat(session.state()).isEqualTo(Session.State.RESET);
    assertThat(session.ending()).isEqualTo("it ended the session: shutting down");
  }

  @Test
  void theLatestRateWinsWhetherItIsForOneDestinationOrAll() {
    receive(welcome(number(15, 6_000_000)), message(7, mac(5)));
    assertThat(only().kbps()).isEqualTo(6000);
    receive(message(13, mac(5), number(15, 54_000_000)));
    assertThat(only().kbps()).isEqualTo(54_000);
    receive(message(3, number(15, 0)));
    assertThat(only().kbps()).as("after OONF's word for unknown").isEqualTo(54_000);
    receive(message(3, number(15, 12_000_000)));
    assertThat(only().kbps()).isEqualTo(12_000);
    receive(message(13, mac(5), number(15, -1)));
    assertThat(only().kbps()).isEqualTo(Metrics.MAX_KBPS);
    receive(message(13, mac(5), number(15, 0)));
    assertThat(only().kbps()).as("of a link that has stalled").isEqualTo(1);
  }

  @Test
  void withoutATransmitRateTheReceiveRateOrElseTheMaximumServes() {
    receive(welcome(), message(7, mac(5), number(15, 0)));
    assertThat(only().kbps()).isZero();
    receive(message(13, mac(5), number(13, 300_000_000)));
    assertThat(only().kbps()).isEqualTo(300_000);
    receive(message(13, mac(5), number(14, 39_000_000)));
    assertThat(only().kbps()).isEqualTo(39_000);
  }

  static Stream<Arguments> faults() {
    return Stream.of(
        Arguments.of(message(17), 128),
        Arguments.of(welcome(), 129),
        Arguments.of(message(8, mac(5), Hex.SUCCESS), 129),
        Arguments.of(message(7), 130),
        Arguments.of(message(7, mac(6), mac(7)), 130),
        Arguments.of(message(7, mac(6), item(15, "00")), 130),
        Arguments.of(message(7, mac(6), item(21, "00")), 130),
        Arguments.of(message(7, mac(6), number(65418, 1)), 130),
        Arguments.of(message(7, "00070009"), 130),
        Arguments.of(message(13, mac(6)), 131),
        Arguments.of(message(11, mac(6)), 131),
        Arguments.of(message(3, item(1, "f0")), 240));
  }

  @ParameterizedTest
  @MethodSource("faults")
  void aFaultEndsTheSessionWithItsCodeButNoLink(String fault, int code) {
    receive(welcome(), message(7, mac(5)), fault, message(7, mac(9)));
    assertThat(last()).isEqualTo(message(5, item(1, "%02x".formatted(code))));
    assertThat(session.state()).isEqualTo(Session.State.TERMINATING);
    assertThat(session.destinations()).isEmpty();
    assertThat(down).isEmpty();
    receive(message(6));
    assertThat(session.state()).isEqualTo(Session.State.RESET);
  }

  @Test
  void aRefusalIsQuotedAsPlainText() {
    receive(message(2, item(1, "02" + "1b5b324a0a6e6f")));
    assertThat(session.ending()).isEqualTo("it refused the session: status 2 (?[2J?no)");
  }

  @Test
  void beatsWhileTheRadioDoesAndGivesUpAfterThreeSilentIntervals() {
    receive(welcome());
    for (long nanos = SECOND; nanos <= 20 * SECOND; nanos += SECOND) {
      session.onBytes(nanos, Hex.bytes(Hex.HEARTBEAT));
      session.onDeadline(nanos);
    }
    assertThat(sent.subList(1, sent.size())).hasSize(2).containsOnly(Hex.HEARTBEAT);
    assertThat(session.nextDeadlineNanos()).isEqualTo(23 * SECOND);
    session.onDeadline(23 * SECOND);
    assertThat(last()).isEqualTo(message(5, item(1, "84")));
    assertThat(session.nextDeadlineNanos()).isEqualTo(27 * SECOND);
    session.onDeadline(27 * SECOND);
    assertThat(session.state()).isEqualTo(Session.State.RESET);
    assertThat(session.ending()).isEqualTo("it fell silent");
  }

  @Test
  void declinesGroupsAndWhatIsPastTheLimit() {
    receive(welcome(), message(7, mac(0x01005e000001L)));
    assertThat(last()).endsWith(item(1, "01"));
    for (int i = 0; i <= Session.MAX_DESTINATIONS; i++) {
      receive(message(7, mac(i)));
    }
    assertThat(last()).isEqualTo(message(8, mac(Session.MAX_DESTINATIONS), item(1, "01")));
    for (int i = 0; i < 20; i++) {
      receive(message(13, mac(0), item(8, "010a0000%02x".formatted(i))));
    }
    receive(message(13, mac(Session.MAX_DESTINATIONS)));
    assertThat(session.destinations()).hasSize(Session.MAX_DESTINATIONS);
    assertThat(session.destinations().get(0).addresses()).hasSize(Metrics.MAX_ADDRESSES);
  }
}
