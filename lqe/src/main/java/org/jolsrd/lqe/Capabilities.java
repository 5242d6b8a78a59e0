package org.jolsrd.lqe;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * The HT, VHT and HE rates that a card, or both ends of a link, support.
 *
 * @param tops each stands for the rates of its format that have no higher MCS, no more streams and
 *     no wider channel; a short guard interval is allowed only at a width whose top has it
 */
public record Capabilities(List<Rate> tops) {
  /** A legacy card, or one of which nothing is known. */
  public static final Capabilities NONE = new Capabilities(List.of());

  public Capabilities {
    tops = List.copyOf(tops);
    checkArgument(tops.stream().noneMatch(Rate::isLegacy), "a legacy rate among the capabilities");
  }

  /** From names, such as HT20-MCS15-SGI and HT40-MCS15-SGI. */
  public static Capabilities upTo(String... names) {
    return new Capabilities(Stream.of(names).map(Rate::named).toList());
  }

  /**
   * @deprecated Ask {@link #tops}.
   */
  @Deprecated(since = "0.3.0")
  public boolean isEmpty() {
    return tops.isEmpty();
  }

  public boolean allows(Rate rate) {
    return !isForbidden(rate) && tops.stream().anyMatch(top -> covers(top, rate));
  }

  /** Slowest first. HE's longer guard intervals are left out. */
  public List<Rate> rates() {
    List<Rate> rates = new ArrayList<>();
    for (Rate top : tops) {
      for (int width = 20; width <= top.widthMhz(); width *= 2) {
        for (int streams = 1;
            streams <= Math.min(RateTable.MAX_STREAMS, top.streams());
            streams++) {
          for (int mcs = 0; mcs <= top.mcs(); mcs++) {
            rates.add(Rate.of(top.format(), mcs, streams, width, 800));
            if (top.hasShortGuard() && width == top.widthMhz()) {
              rates.add(Rate.of(top.format(), mcs, streams, width, top.guardNanos()));
            }
          }
        }
      }
    }
    return rates.stream().filter(rate -> !isForbidden(rate)).distinct().sorted().toList();
  }

  private static boolean covers(Rate top, Rate rate) {
    return top.format() == rate.format()
        && rate.mcs() <= top.mcs()
        && rate.streams() <= top.streams()
        && rate.widthMhz() <= top.widthMhz()
        && (!rate.hasShortGuard() || (top.hasShortGuard() && rate.widthMhz() == top.widthMhz()));
  }

  /** VHT leaves out the rates whose bits do not divide evenly among symbols or encoders. */
  private static boolean isForbidden(Rate rate) {
    return rate.format() == Rate.Format.VHT
        && switch (rate.widthMhz()) {
          case 20 -> rate.mcs() == 9 && rate.streams() % 3 != 0;
          case 80 -> rate.mcs() == 6 && rate.streams() == 3;
          case 160 -> rate.mcs() == 9 && rate.streams() == 3;
          default -> false;
        };
  }
}
