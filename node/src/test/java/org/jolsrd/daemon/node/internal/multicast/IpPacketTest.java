package org.jolsrd.daemon.node.internal.multicast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.wire.MalformedException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IpPacketTest {
  @ParameterizedTest
  @CsvSource({"10.0.0.1,239.1.2.3,odd", "10.0.0.1,239.1.2.3,even", "fe80::1,ff02::fb,seven.."})
  void aChecksumThatWasLeftToTheCardIsFinishedAndABrokenOneIsNot(
      String from, String to, String text) {
    ByteBuffer whole = Packets.udp(from, to, 5353, text);
    Packets.assertSums(whole);
    int at = whole.limit() - text.length() - 2;
    ByteBuffer partial =
        Packets.copy(whole).putChar(at, (char) (Packets.pseudoSum(whole) % 0xFFFF));
    Packets.decode(partial).finishChecksum();
    assertThat(partial).isEqualTo(whole);
    Packets.decode(partial.putChar(at, (char) 0x1234)).finishChecksum();
    assertThat((int) partial.getChar(at)).isEqualTo(0x1234);
  }

  @Test
  void aReaddressedBroadcastKeepsItsFingerprintAndItsSumsEvenInFragments() {
    ByteBuffer whole = Packets.udp("10.0.0.1", "10.0.0.255", 9, "sixteen bytes....");
    ByteBuffer first =
        Packets.copy(whole).limit(36).putChar(2, (char) 36).putChar(6, (char) 0x2000);
    IpPacket packet = Packets.decode(whole);
    long fingerprint = packet.fingerprint();
    packet.setDestination(Address.parse("192.168.77.255"));
    packet.setTtl(1);
    assertThat(Packets.describe(packet)).startsWith("192.168.77.255 9 sixteen");
    assertThat(packet.fingerprint()).isEqualTo(fingerprint);
    Packets.decode(first).setDestination(Address.parse("192.168.77.255"));
    assertThat(first.getChar(26)).isEqualTo(whole.getChar(26));
  }

  @Test
  void aDatagramWithoutAChecksumGetsNone() {
    ByteBuffer bytes = Packets.udp("10.0.0.1", "10.0.0.255", 9, "x").putChar(26, (char) 0);
    Packets.decode(bytes).setDestination(Address.parse("192.168.77.255"));
    assertThat((int) bytes.getChar(26)).isZero();
  }

  @Test
  void packetsThatDifferInOneByteHaveDifferentFingerprints() {
    ByteBuffer bytes = Packets.udp("10.0.0.1", "239.1.2.3", 9, "x".repeat(600));
    Set<Long> fingerprints = new HashSet<>(Set.of(Packets.decode(bytes).fingerprint()));
    // The ID, the addresses, the ports, and the payload beyond what olsrd's CRC covers.
    for (int at : List.of(4, 5, 12, 15, 17, 19, 20, 23, 28, 627)) {
      ByteBuffer other = Packets.copy(bytes).put(at, (byte) (bytes.get(at) ^ 1));
      assertThat(fingerprints.add(Packets.decode(other).fingerprint())).as("byte %d", at).isTrue();
    }
  }

  @ParameterizedTest
  @CsvSource({"0,0x55", "0,0x44", "0,0x4F", "3,19", "3,24", "3,99", "25,7", "25,99"})
  void lengthsThatDoNotFitAreRefused(int at, int value) {
    ByteBuffer bytes = Packets.udp("10.0.0.1", "239.1.2.3", 9, "x").put(at, (byte) value);
    assertThatThrownBy(() -> IpPacket.decode(bytes)).isInstanceOf(MalformedException.class);
  }

  @Test
  void aPacketIsEncapsulatedAsOlsrdDidIt() throws MalformedException {
    ByteBuffer recorded =
        ByteBuffer.wrap(
            HexFormat.of()
                .parseHex(
                    "01060000efd386fa"
                        + "45000022949a40000111ea2a0a000002ef010203"
                        + "a04e0008000e209968656c6c6f0a"));
    IpPacket packet = BmfPacket.decode(recorded);
    assertThat(Packets.describe(packet)).isEqualTo("239.1.2.3 8 hello\n");
    assertThat(Packets.encapsulated(packet.bytes())).isEqualTo(recorded);
  }
}
