package org.jolsrd.daemon.node.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.jolsrd.olsr.Nanos.SECOND;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.jolsrd.daemon.config.Config;
import org.jolsrd.daemon.config.ConfigException;
import org.jolsrd.daemon.config.Global;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.wire.MalformedException;
import org.jolsrd.olsr.wire.Message;
import org.jolsrd.olsr.wire.TimeByte;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReferenceRateTest {
  private static final Address SELF = Address.parse("10.0.0.1");
  private static final long VALIDITY_NANOS = ReferenceRate.VALIDITY_NANOS;

  private final ReferenceRate reference = new ReferenceRate();

  private void hear(long seconds, int node, int seqno, int mbps) throws MalformedException {
    reference.onMessage(
        seconds * SECOND,
        new Message(
            ReferenceMessage.TYPE,
            TimeByte.fromNanos(VALIDITY_NANOS),
            Address.ipv4(0x0A010000 + node),
            255,
            0,
            seqno,
            new ReferenceMessage(1000 * mbps).encode()));
  }

  private static ByteBuffer hex(String digits) {
    return ByteBuffer.wrap(HexFormat.of().parseHex(digits));
  }

  @Test
  void theLayoutIsAsDocumentedAndLaterVersionsRead() throws MalformedException {
    assertThat(new ReferenceMessage(867_000).encode()).isEqualTo(hex("6a727201000d3ab8"));
    assertThat(ReferenceMessage.decode(hex("6a727202000d3ab8ffffffff")).kbps()).isEqualTo(867_000);
    assertThat(TimeByte.toNanos(TimeByte.fromNanos(VALIDITY_NANOS))).isEqualTo(VALIDITY_NANOS);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "6a727201",
        "00000001000d3ab8",
        "6a727201000003e7",
        "6a72720105f5e101",
        "6a727201ffffffff"
      })
  void whatIsShortForeignOrOutOfRangeIsRefused(String body) {
    assertThatThrownBy(() -> ReferenceMessage.decode(hex(body)))
        .isInstanceOf(MalformedException.class);
  }

  @Test
  void theDefaultIsTheKeywords() throws ConfigException {
    assertThat(Config.parse("silent", "Interface \"a\" {}").get(Global.REFERENCE_RATE))
        .isEqualTo(reference.inForce().mbps());
  }

  @Test
  void aMessageThatWasOvertakenDoesNotUndoAWithdrawal() throws MalformedException {
    hear(0, 1, 65_530, 867);
    hear(6, 1, 4, 0);
    hear(7, 1, 65_535, 867);
    assertThat(reference.inForce().mbps()).isEqualTo(54);
  }

  @Test
  void anAnnouncerThatRebootsIntoLowerNumbersIsHeardAgain() throws MalformedException {
    hear(0, 1, 30_000, 867);
    hear(10, 1, 20_000, 300);
    assertThat(reference.inForce().mbps()).isEqualTo(300);
    hear(30, 1, 19_990, 150);
    assertThat(reference.inForce().mbps()).isEqualTo(150);
  }

  @Test
  void aFullTableKeepsTheHighestInAnyOrder() throws MalformedException {
    List<Integer> rates = new ArrayList<>(IntStream.rangeClosed(1, 2000).boxed().toList());
    Collections.shuffle(rates, new Random(1));
    for (int mbps : rates) {
      hear(0, mbps, 1, mbps);
    }
    assertThat(reference.state(List.of()).announcers()).hasSize(ReferenceRate.MAX_ANNOUNCERS);
    assertThat(reference.inForce().mbps()).isEqualTo(2000);
    hear(1, 2000, 2, 0);
    assertThat(reference.inForce().mbps()).isEqualTo(1999);
  }

  @Test
  void aRestartDoesNotLengthenWhatWasHeard() throws MalformedException {
    hear(0, 1, 1, 867);
    ReferenceRate next = new ReferenceRate();
    next.resume(0, reference.memory(800 * SECOND), 90 * SECOND);
    assertThat(next.poll(5 * SECOND, SELF)).isNull();
    assertThat(next.inForce().mbps()).isEqualTo(867);
    assertThat(next.poll(6 * SECOND, SELF)).isNull();
    assertThat(next.inForce().mbps()).isEqualTo(54);

    ReferenceRate late = new ReferenceRate();
    late.resume(0, reference.memory(800 * SECOND), 100 * SECOND);
    assertThat(late.inForce().mbps()).isEqualTo(54);
  }
}
