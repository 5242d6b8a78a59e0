package org.jolsrd.rate;

import static org.jolsrd.olsr.Nanos.SECOND;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jolsrd.lqe.Rate;
import org.jolsrd.rate.hook.Order;

/** Keeps an interface's bitrate mask to the rates that some neighbour has a use for. */
final class BitrateMask {
  /** Each change of the mask makes the driver's rate control start over. */
  private static final long PAUSE_NANOS = 3 * SECOND;

  /** A hook takes no more in a list. */
  private static final int MAX_NAMED = 64;

  private final Consumer<Order> orders;
  private List<Rate> mask = List.of();
  private long nextNanos;

  BitrateMask(Consumer<Order> orders) {
    this.orders = orders;
  }

  /** The hook has dropped the mask. */
  void forget() {
    mask = List.of();
  }

  void steer(long nowNanos, List<Station> heard) {
    if (nowNanos < nextNanos) {
      return;
    }
    // A mask knows neither widths nor guard intervals.
    Set<List<Object>> kinds = new HashSet<>();
    List<Rate> wanted =
        heard.stream()
            .flatMap(station -> station.usefulRates(nowNanos).stream())
            .distinct()
            .sorted()
            .filter(
                rate ->
                    rate.isLegacy()
                        || (rate.format() != Rate.Format.HE
                            && kinds.size() < MAX_NAMED
                            && kinds.add(List.of(rate.format(), rate.mcs(), rate.streams()))))
            .toList();
    if (!wanted.equals(mask)) {
      mask = wanted;
      nextNanos = nowNanos + PAUSE_NANOS;
      orders.accept(new Order.SetMask(mask));
    }
  }
}
