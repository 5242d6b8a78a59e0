package org.jolsrd.dlep.internal;

import java.nio.ByteBuffer;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.net.MacAddress;
import org.jspecify.annotations.Nullable;

/** One destination's entry in the information base, or a session's defaults (section 6). */
final class Metrics {
  static final int MAX_KBPS = 100_000_000;
  static final int MAX_ADDRESSES = 8;

  /** Leaves room to add two counts. */
  private static final long MAX_COUNT = 1L << 61;

  private static final List<Item> RATES =
      List.of(Item.MAXIMUM_TRANSMIT_RATE, Item.CURRENT_TRANSMIT_RATE, Item.CURRENT_RECEIVE_RATE);

  private final Map<Item, Long> values = new EnumMap<>(Item.class);
  private final Set<Address> addresses = new HashSet<>();

  Metrics inherit() {
    Metrics copy = new Metrics();
    copy.values.putAll(values);
    return copy;
  }

  /**
   * Takes what a message says of all destinations. OONF sends 0 for a rate that it does not know,
   * also here, where it would wipe out the rates that it does know.
   */
  void takeShared(Items items, Set<Extension> extensions) {
    for (Item item : RATES) {
      ByteBuffer value = items.find(item);
      if (value != null && value.getLong(0) != 0) {
        values.put(item, kbps(value.getLong(0)));
      }
    }
    if (extensions.contains(Extension.SIGNAL)) {
      takeDbm(items, Item.NOISE);
    }
  }

  /** Takes what a message says of this destination. */
  void takeOwn(Items items, Set<Extension> extensions) {
    takeShared(items, extensions);
    // A rate that falls to 0 is no unknown one: the link must not pass for a perfect cable.
    ByteBuffer rate = items.find(Item.CURRENT_TRANSMIT_RATE);
    if (rate != null && rate.getLong() == 0) {
      values.replace(Item.CURRENT_TRANSMIT_RATE, 1L);
    }
    if (extensions.contains(Extension.SIGNAL)) {
      takeDbm(items, Item.SIGNAL);
    }
    if (extensions.contains(Extension.COUNTS)) {
      List.of(Item.FRAMES_SENT, Item.RETRIES, Item.FAILURES)
          .forEach(item -> takeCount(items, item));
    }
    items.all(Item.IPV4_ADDRESS).forEach(value -> takeAddress(Family.IPV4, value));
    items.all(Item.IPV6_ADDRESS).forEach(value -> takeAddress(Family.IPV6, value));
  }

  private static long kbps(long unsignedBitsPerSecond) {
    return Math.max(1, Math.min(MAX_KBPS, Long.divideUnsigned(unsignedBitsPerSecond, 1000)));
  }

  private void takeDbm(Items items, Item item) {
    ByteBuffer value = items.find(item);
    long dbm = value == null ? 0 : Math.round(value.getInt() / 1000.0);
    if (dbm < 0 && dbm >= Byte.MIN_VALUE) {
      values.put(item, dbm);
    }
  }

  private void takeCount(Items items, Item item) {
    ByteBuffer value = items.find(item);
    long count = value == null ? -1 : value.getLong();
    if (count >= 0 && count < MAX_COUNT) {
      values.put(item, count);
    }
  }

  private void takeAddress(Family family, ByteBuffer value) {
    boolean add = (value.get() & 1) != 0;
    Address address = Address.read(family, value);
    if (!add) {
      addresses.remove(address);
    } else if (addresses.size() < MAX_ADDRESSES) {
      addresses.add(address);
    }
  }

  Destination describe(MacAddress mac) {
    long maximumKbps = values.getOrDefault(Item.MAXIMUM_TRANSMIT_RATE, 0L);
    long receiveKbps = values.getOrDefault(Item.CURRENT_RECEIVE_RATE, 0L);
    return new Destination(
        mac,
        Set.copyOf(addresses),
        values
            .getOrDefault(Item.CURRENT_TRANSMIT_RATE, receiveKbps > 0 ? 0 : maximumKbps)
            .intValue(),
        (int) receiveKbps,
        dbm(Item.SIGNAL),
        dbm(Item.NOISE),
        values.get(Item.FRAMES_SENT),
        values.get(Item.RETRIES),
        values.get(Item.FAILURES));
  }

  private @Nullable Integer dbm(Item item) {
    Long value = values.get(item);
    return value == null ? null : Integer.valueOf(value.intValue());
  }
}
