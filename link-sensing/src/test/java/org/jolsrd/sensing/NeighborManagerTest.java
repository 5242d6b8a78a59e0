package org.jolsrd.sensing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.jolsrd.olsr.Nanos.SECOND;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.MacAddress;
import org.jolsrd.olsr.wire.MalformedException;
import org.junit.jupiter.api.Test;

class NeighborManagerTest {
  private static final Address PEER = Address.parse("10.0.0.2");
  private static final MacAddress MAC = MacAddress.parse("02:00:00:00:00:02");
  private final NeighborManager manager = new NeighborManager();

  @Test
  void aNeighborIsForgottenAfterFiftyLostBeacons() {
    manager.onBeacon(0, PEER, SECOND, new Beacon(MAC, List.of()));
    manager.onHeard(0, PEER, 2 * SECOND);
    manager.expire(50 * SECOND);
    assertThat(manager.mac(PEER)).isEqualTo(MAC);
    manager.expire(51 * SECOND);
    assertThat(manager.neighbors()).isEmpty();
  }

  @Test
  void aNeighborThatGoesBackToOlsrdIsTimedByItsHellosAndMatchedByTheKernel() {
    MacAddress resolved = MacAddress.parse("02:00:00:00:00:99");
    manager.onBeacon(0, PEER, SECOND, new Beacon(MAC, List.of()));
    manager.onHeard(0, PEER, 5 * SECOND);
    manager.onResolved(PEER, resolved);
    assertThat(manager.presence(PEER)).isEqualTo(new Presence(0, SECOND));
    assertThat(manager.mac(PEER)).isEqualTo(MAC);
    manager.onHeard(5 * SECOND, PEER, 5 * SECOND);
    assertThat(manager.presence(PEER)).isEqualTo(new Presence(5 * SECOND, 5 * SECOND));
    assertThat(manager.mac(PEER)).isEqualTo(resolved);
  }

  @Test
  void aBeaconMayPutTheNextOneOffButNotHastenIt() {
    manager.onHeard(0, PEER, 10 * SECOND);
    manager.onBeacon(0, PEER, 8 * SECOND, new Beacon(MAC, List.of()));
    assertThat(manager.presence(PEER)).isEqualTo(new Presence(0, 8 * SECOND));

    manager.onBeacon(SECOND, PEER, SECOND / 16, new Beacon(MAC, List.of()));
    assertThat(manager.presence(PEER)).isEqualTo(new Presence(SECOND, SECOND));
  }

  @Test
  void aLostPacketTakesTheSnrOfTheOneBefore() {
    SnrTracker tracker = new SnrTracker();
    tracker.onReading(null, -98);
    assertThat(tracker.snrDb()).isEqualTo(3);
    tracker.onReading(-70, null);
    tracker.onReading(null, -90);
    assertThat(tracker.snrDb()).isEqualTo(25);
  }

  @Test
  void beaconsHaveTheDocumentedLayout() throws MalformedException {
    assertThat(HexFormat.of().formatHex(new Beacon(MAC, List.of()).encode(null).array()))
        .isEqualTo("0100020000000002");
    assertThat(Beacon.decode(new Beacon(null, List.of()).encode(null)))
        .isEqualTo(new Beacon(null, List.of()));
    assertThatThrownBy(() -> Beacon.decode(ByteBuffer.allocate(4)))
        .isInstanceOf(MalformedException.class);
  }
}
