package org.jolsrd.dlep.internal;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import java.util.List;
import java.util.Locale;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** The data items of RFC 8175, section 13, and those of OONF's extensions that jolsrd reads. */
enum Item {
  STATUS(1, length -> length >= 1),
  IPV4_CONNECTION_POINT(2, length -> length == 5 || length == 7),
  IPV6_CONNECTION_POINT(3, length -> length == 17 || length == 19),
  PEER_TYPE(4, length -> length >= 1),
  HEARTBEAT_INTERVAL(5, 4),
  EXTENSIONS_SUPPORTED(6, length -> length % 2 == 0),
  MAC_ADDRESS(7, length -> length == 6 || length == 8),
  IPV4_ADDRESS(8, 5),
  IPV6_ADDRESS(9, 17),
  IPV4_ATTACHED_SUBNET(10, 6),
  IPV6_ATTACHED_SUBNET(11, 18),
  MAXIMUM_RECEIVE_RATE(12, 8),
  MAXIMUM_TRANSMIT_RATE(13, 8),
  CURRENT_RECEIVE_RATE(14, 8),
  CURRENT_TRANSMIT_RATE(15, 8),
  LATENCY(16, 8),
  RESOURCES(17, 1),
  RECEIVE_QUALITY(18, 1),
  TRANSMIT_QUALITY(19, 1),
  MTU(20, 2),
  /** In thousandths of a dBm, as is the signal. */
  NOISE(65410, 4),
  SIGNAL(65415, 4),
  FRAMES_SENT(65418, 8),
  RETRIES(65422, 8),
  FAILURES(65423, 8);

  private static final int FIRST_PRIVATE = 65408;
  private static final ImmutableMap<Integer, Item> BY_TYPE =
      Maps.uniqueIndex(List.of(values()), item -> item.type);

  final int type;

  @SuppressWarnings("ImmutableEnumChecker") // The predicates hold no state.
  private final IntPredicate lengths;

  Item(int type, int bytes) {
    this(type, length -> length == bytes);
  }

  Item(int type, IntPredicate lengths) {
    this.type = type;
    this.lengths = lengths;
  }

  static @Nullable Item ofType(int type) {
    return BY_TYPE.get(type);
  }

  /** Such a number means nothing unless an extension was agreed on. */
  static boolean isPrivate(int type) {
    return type >= FIRST_PRIVATE;
  }

  boolean allows(int length) {
    return lengths.test(length);
  }

  boolean mayRepeat() {
    return switch (this) {
      case IPV4_CONNECTION_POINT,
          IPV6_CONNECTION_POINT,
          IPV4_ADDRESS,
          IPV6_ADDRESS,
          IPV4_ATTACHED_SUBNET,
          IPV6_ATTACHED_SUBNET ->
          true;
      default -> false;
    };
  }

  String title() {
    return name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }
}
