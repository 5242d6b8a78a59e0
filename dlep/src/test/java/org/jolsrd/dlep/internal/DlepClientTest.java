package org.jolsrd.dlep.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.jolsrd.dlep.internal.Hex.item;
import static org.jolsrd.dlep.internal.Hex.mac;
import static org.jolsrd.dlep.internal.Hex.message;
import static org.jolsrd.dlep.internal.Hex.offer;
import static org.jolsrd.olsr.Nanos.SECOND;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.net.MacAddress;
import org.jolsrd.olsr.net.Prefix;
import org.junit.jupiter.api.Test;

class DlepClientTest {
  private static final long OWN_MAC = 0xAA;

  private final List<Address> signals = new ArrayList<>();

  /** By connection, less one. */
  private final List<String> calls = new ArrayList<>();

  private final Set<Integer> open = new HashSet<>();
  private final List<String> changes = new ArrayList<>();
  private final List<MacAddress> down = new ArrayList<>();
  private DlepClient client = client();
  private long nowNanos;

  private DlepClient client(ConnectionPoint... named) {
    return new DlepClient(0, List.of(named), new MacAddress(OWN_MAC), new World());
  }

  private void run(int seconds) {
    long endNanos = nowNanos + seconds * SECOND;
    while (client.nextDeadlineNanos() < endNanos) {
      nowNanos = Math.max(nowNanos, client.nextDeadlineNanos());
      client.onDeadline(nowNanos);
    }
    nowNanos = endNanos;
  }

  private void hear(String source, String signal) {
    client.onSignal(nowNanos, Address.parse(source), Hex.bytes(signal));
  }

  /** The radio at 10.0.0.N has the MAC address N, and a heartbeat of an hour. */
  private void join(int radio, long station) {
    hear("10.0.0." + radio, offer());
    client.onConnected(nowNanos, calls.size());
    client.onBytes(
        nowNanos,
        calls.size(),
        Hex.bytes(message(2, Hex.SUCCESS, item(5, "0036ee80")) + message(7, mac(station))));
  }

  @Test
  void searchesInBothFamiliesAndMoreSlowlyBesideASession() {
    run(4);
    assertThat(signals)
        .extracting(Address::toString)
        .containsExactly("ff02::1:7", "224.0.0.117", "ff02::1:7", "224.0.0.117");
    join(1, 9);
    run(20);
    assertThat(signals).hasSize(8);
    client.onClosed(nowNanos, 1, "reset");
    run(4);
    assertThat(signals).hasSize(12);
    assertThat(changes).containsExactly("10.0.0.1 null", "10.0.0.1 reset");
    assertThat(down).isEmpty();
    run(70);
    assertThat(client.radios()).isEmpty();
  }

  @Test
  void triesIpv6FirstThenIpv4AndEachRadioOnce() {
    String both = offer(item(2, "000a00000103e8"), item(3, "00fe80" + "00".repeat(13) + "01"));
    hear("10.0.0.1", both);
    hear("fe80::1", both);
    run(6);
    assertThat(calls).containsExactly("fe80::1", "10.0.0.1 port 1000");
    assertThat(open).containsExactly(2);
  }

  @Test
  void callsNothingOffTheLinkOrBehindTlsAndSaysSo() {
    hear("10.0.0.1", offer(item(2, "00c0000201")));
    hear("10.0.0.2", offer(item(2, "010a000002")));
    hear("10.0.0.3", offer(item(99, "")));
    hear("10.0.0.4", offer() + "00");
    hear("192.0.2.5", offer());
    assertThat(calls).isEmpty();
    assertThat(changes)
        .containsExactly(
            "10.0.0.1 it offers 192.0.2.1, which is in no network of the interface",
            "10.0.0.2 it offers only TLS, which jolsrd does not speak",
            "192.0.2.5 it offers 192.0.2.5, which is in no network of the interface");
  }

  @Test
  void callsANamedRadioForEverButEverMoreRarely() {
    client = client(new ConnectionPoint(Address.parse("10.0.0.1"), 854));
    hear("10.0.0.2", offer());
    List<Integer> seconds = new ArrayList<>();
    for (int second = 0; second < 64; second++) {
      run(1);
      if (!open.isEmpty()) {
        seconds.add(second);
        client.onClosed(second * SECOND, calls.size(), "refused");
      }
    }
    assertThat(seconds).containsExactly(0, 1, 3, 7, 15, 31, 47, 63);
    assertThat(calls).containsOnly("10.0.0.1");
    assertThat(changes).containsExactly("10.0.0.1 refused");
    assertThat(signals).isEmpty();
  }

  @Test
  void aStationThatMovesToAnotherRadioIsNotDown() {
    join(1, 9);
    join(2, 9);
    client.onBytes(nowNanos, 1, Hex.bytes(message(11, mac(9))));
    assertThat(down).isEmpty();
    client.onBytes(nowNanos, 2, Hex.bytes(message(11, mac(9))));
    assertThat(down).containsExactly(new MacAddress(9));
  }

  @Test
  void leavesTheNeighboursRadiosAlone() {
    join(1, 2);
    join(2, 1);
    join(3, OWN_MAC);
    run(30);
    hear("10.0.0.2", offer());
    assertThat(open).containsExactly(1);
    assertThat(client.radios())
        .extracting(Radio::trouble)
        .containsExactly(null, Radio.FAR_END, Radio.FAR_END);
  }

  @Test
  void keepsItsSessionsWhenTooManyRadiosOffer() {
    IntStream.rangeClosed(1, DlepClient.MAX_RADIOS).forEach(radio -> join(radio, 100 + radio));
    hear("10.0.0.50", offer());
    assertThat(client.radios()).hasSize(DlepClient.MAX_RADIOS).allMatch(Radio::inSession);
    client.close(nowNanos);
    assertThat(open).isEmpty();
  }

  private final class World implements DlepEffects {
    @Override
    public void discover(Address group, ByteBuffer signal) {
      assertThat(Hex.of(signal)).isEqualTo("444c4550" + message(1, item(4, "006a6f6c737264")));
      signals.add(group);
    }

    @Override
    public void connect(int connection, ConnectionPoint point) {
      calls.add(point.toString());
      open.add(connection);
    }

    @Override
    public void send(int connection, ByteBuffer message) {
      assertThat(open).contains(connection);
    }

    @Override
    public void close(int connection) {
      open.remove(connection);
    }

    @Override
    public boolean isOnLink(Address address) {
      return address.family() == Family.IPV6 || Prefix.parse("10.0.0.0/24").contains(address);
    }

    @Override
    public MacAddress resolve(Address address) {
      return new MacAddress(address.toBytes()[3]);
    }

    @Override
    public void onChange(Radio radio) {
      changes.add(radio.point() + " " + radio.trouble());
    }

    @Override
    public void onDestinationDown(MacAddress mac) {
      down.add(mac);
    }
  }
}
