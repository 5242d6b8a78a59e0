package org.jolsrd.dlep.internal;

import static org.jolsrd.olsr.Nanos.SECOND;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.Stream;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.net.MacAddress;
import org.jolsrd.olsr.wire.MalformedException;
import org.jspecify.annotations.Nullable;

/**
 * What a node tells its neighbours of its radios, so that they can tell which station it is behind.
 * docs/dlep.md has the layout.
 *
 * @param sender its interface's address, since olsrd copies one-hop messages to other cables
 * @param radios their addresses on the cable
 */
public record Introduction(Address sender, List<MacAddress> radios, List<Station> stations) {
  public static final int TYPE = 230;
  public static final long INTERVAL_NANOS = 3 * SECOND;
  public static final long VALIDITY_NANOS = 10 * SECOND;

  static final int MAX_STATIONS = 32;

  /** Nobody assigns message types, so another program's message must not read as this one. */
  private static final int TAG = 'j' << 16 | 'd' << 8 | 'l';

  private static final int VERSION = 1;
  private static final int HEADER_BYTES = 6;
  private static final int STATION_BYTES = 20;
  private static final MacAddress NOBODY = new MacAddress(0);

  /**
   * A destination of the sender's radios.
   *
   * @param router the neighbour that the sender has found behind it, if any
   */
  public record Station(
      MacAddress mac, @Nullable MacAddress router, int transmitKbps, int receiveKbps) {}

  /** Later versions may only append, so any version reads as this one. */
  public static Introduction decode(Family family, ByteBuffer body) throws MalformedException {
    ByteBuffer in = body.slice();
    if (in.remaining() < HEADER_BYTES + family.bytes() || in.getInt() >>> 8 != TAG) {
      throw new MalformedException("not an introduction");
    }
    Address sender = Address.read(family, in);
    int radioCount = in.get() & 255;
    int stationCount = in.get() & 255;
    if (radioCount > DlepClient.MAX_RADIOS
        || stationCount > MAX_STATIONS
        || in.remaining() < radioCount * MacAddress.BYTES + stationCount * STATION_BYTES) {
      throw new MalformedException("an introduction of " + body.remaining() + " bytes");
    }
    return new Introduction(
        sender,
        Stream.generate(() -> MacAddress.read(in)).limit(radioCount).toList(),
        Stream.generate(() -> readStation(in)).limit(stationCount).toList());
  }

  private static Station readStation(ByteBuffer in) {
    MacAddress mac = MacAddress.read(in);
    MacAddress router = MacAddress.read(in);
    return new Station(mac, router.equals(NOBODY) ? null : router, readKbps(in), readKbps(in));
  }

  private static int readKbps(ByteBuffer in) {
    return (int) Math.min(Metrics.MAX_KBPS, Integer.toUnsignedLong(in.getInt()));
  }

  public ByteBuffer encode() {
    int bytes =
        HEADER_BYTES
            + sender.family().bytes()
            + radios.size() * MacAddress.BYTES
            + stations.size() * STATION_BYTES;
    ByteBuffer out = ByteBuffer.allocate(bytes + Math.floorMod(-bytes, Integer.BYTES));
    out.putInt(TAG << 8 | VERSION);
    sender.write(out);
    out.put((byte) radios.size()).put((byte) stations.size());
    radios.forEach(radio -> radio.write(out));
    for (Station station : stations) {
      station.mac.write(out);
      (station.router == null ? NOBODY : station.router).write(out);
      out.putInt(station.transmitKbps).putInt(station.receiveKbps);
    }
    return out.clear();
  }

  boolean lists(MacAddress station) {
    return stations.stream().anyMatch(each -> each.mac.equals(station));
  }

  /** The sender's view of its link to a router. */
  @Nullable Station towards(@Nullable MacAddress router) {
    return stations.stream()
        .filter(each -> router != null && router.equals(each.router))
        .findFirst()
        .orElse(null);
  }
}
