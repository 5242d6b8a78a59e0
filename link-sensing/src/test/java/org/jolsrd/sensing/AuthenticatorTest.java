package org.jolsrd.sensing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.jolsrd.olsr.Nanos.MILLISECOND;
import static org.jolsrd.olsr.Nanos.SECOND;

import com.google.common.collect.Iterables;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.wire.Message;
import org.jolsrd.olsr.wire.Packet;
import org.jolsrd.sensing.Authenticator.Verdict;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AuthenticatorTest {
  private static final Address A = Address.parse("10.0.0.1");
  private static final Address B = Address.parse("10.0.0.2");
  private static final ByteBuffer PACKET =
      Packet.encode(1, List.of(new Message(Message.HNA, 1, A, 1, 0, 1, ByteBuffer.allocate(8))));

  private final SplittableRandom random = new SplittableRandom(1);
  private Authenticator sender = node(A, "old", "new");
  private Authenticator receiver = node(B, "new");
  private long now;

  private Authenticator node(Address address, String... keys) {
    return new Authenticator(
        address,
        new Keys(Stream.of(keys).map(key -> key.getBytes(UTF_8)).toList()),
        random.split());
  }

  private Verdict receive(ByteBuffer packet) {
    now += SECOND;
    return receiver.check(now, A, packet);
  }

  /** Returns the packet that answered the challenge. */
  private ByteBuffer shakeHands() {
    assertThat(receive(sender.seal(PACKET))).isEqualTo(Verdict.CHALLENGED);
    sender.check(now, B, receiver.seal(PACKET));
    ByteBuffer reply = sender.seal(PACKET);
    assertThat(receive(reply)).isEqualTo(Verdict.AUTHENTIC);
    return reply;
  }

  @Test
  void aReplayIsRefusedAlsoAfterEitherEndRestarts() {
    ByteBuffer reply = shakeHands();
    ByteBuffer later = sender.seal(PACKET);
    assertThat(List.of(receive(later), receive(later), receive(reply)))
        .containsExactly(Verdict.AUTHENTIC, Verdict.REPLAYED, Verdict.REPLAYED);
    sender = node(A, "new");
    shakeHands();
    assertThat(List.of(receive(reply), receive(later), receive(sender.seal(PACKET))))
        .containsExactly(Verdict.CHALLENGED, Verdict.CHALLENGED, Verdict.AUTHENTIC);
    receiver = node(B, "new");
    assertThat(List.of(receive(reply), receive(reply), receive(later)))
        .containsOnly(Verdict.CHALLENGED);
    shakeHands();
  }

  @Test
  void everyByteAndTheSourceAreCovered() {
    sender = node(A, "new");
    shakeHands();
    ByteBuffer sealed = sender.seal(PACKET);
    for (int at = 0; at < sealed.limit(); at++) {
      byte[] altered = new byte[sealed.limit()];
      sealed.get(0, altered);
      altered[at] ^= 1;
      assertThat(receive(ByteBuffer.wrap(altered)))
          .as("byte %d", at)
          .isIn(Verdict.UNSIGNED, Verdict.WRONG_KEY);
    }
    assertThat(receiver.check(now, Address.parse("10.0.0.3"), sealed)).isEqualTo(Verdict.WRONG_KEY);
    assertThat(receive(sealed)).isEqualTo(Verdict.AUTHENTIC);
  }

  @Test
  void strangersDrawNoChallenge() {
    assertThat(List.of(receive(PACKET), receive(node(A, "other").seal(PACKET))))
        .containsExactly(Verdict.UNSIGNED, Verdict.WRONG_KEY);
    assertThat(receiver.wantsToSend()).isFalse();
  }

  @ParameterizedTest
  @ValueSource(ints = {10, 160, 320})
  void missedPacketsCannotKeepADeadSenderAlive(int pauseSeconds) {
    shakeHands();
    long diedNanos = now;
    List<ByteBuffer> missed = Stream.generate(() -> sender.seal(PACKET)).limit(100).toList();
    for (ByteBuffer packet : missed) {
      now += pauseSeconds * SECOND;
      assertThat(receiver.check(now, A, packet))
          .isEqualTo(now - diedNanos < 299 * SECOND ? Verdict.AUTHENTIC : Verdict.CHALLENGED);
    }
  }

  @Test
  void aLiveSenderIsTrustedWithoutABreakOrAnExtraPacket() {
    shakeHands();
    for (int second = 0; second < 2000; second++) {
      assertThat(receive(sender.seal(PACKET))).isEqualTo(Verdict.AUTHENTIC);
      assertThat(receiver.wantsToSend() && second > 0).isFalse();
      sender.check(now, B, receiver.seal(PACKET));
    }
  }

  @Test
  void aRestartAmongFiftyNeighborsTakesTwoRounds() {
    List<Authenticator> neighbors =
        IntStream.range(0, 50).mapToObj(i -> node(Address.ipv4(0x0A000100 + i), "new")).toList();
    for (int round = 0; round < 2; round++) {
      List<ByteBuffer> packets = receiver.sealAll(PACKET);
      assertThat(packets).hasSize(round == 0 ? 1 : 25);
      now += 20 * MILLISECOND;
      for (Authenticator neighbor : neighbors) {
        List<Verdict> verdicts =
            packets.stream().map(packet -> neighbor.check(now, B, packet)).toList();
        assertThat(
                List.of(
                    Iterables.getLast(verdicts),
                    receiver.check(now, neighbor.address(), neighbor.seal(PACKET))))
            .containsOnly(round == 0 ? Verdict.CHALLENGED : Verdict.AUTHENTIC);
      }
    }
  }

  @Test
  void aSenderThatCannotHearUsDrawsFewPacketsAndIsTakenOnceItCan() {
    int extraPackets = 0;
    for (int second = 0; second < 600; second++) {
      assertThat(receive(sender.seal(PACKET))).isEqualTo(Verdict.CHALLENGED);
      extraPackets += receiver.wantsToSend() ? 1 : 0;
      receiver.seal(PACKET);
    }
    assertThat(extraPackets).isEqualTo(4);
    assertThat(receiver.isDeaf(A)).isTrue();
    shakeHands();
    assertThat(receiver.isDeaf(A)).isFalse();
  }
}
