package org.jolsrd.olsr.internal.emission;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jolsrd.olsr.Timing;
import org.jolsrd.olsr.internal.local.Costs;
import org.jolsrd.olsr.internal.local.LocalNode;
import org.jolsrd.olsr.internal.neighborhood.Neighborhood;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.wire.Dialect;
import org.jolsrd.olsr.wire.Message;
import org.jolsrd.olsr.wire.SequenceNumbers;
import org.jolsrd.olsr.wire.Tc;
import org.jspecify.annotations.Nullable;

/** What our TCs say, and how far each travels (RFC 3626, section 9.3). */
final class AdvertisedNeighborSet {
  /** olsrd's fish-eye: near nodes hear every TC, far nodes one in eight. */
  private static final int[] FISH_EYE_TTLS = {2, 8, 2, 16, 2, 8, 2, Message.MAX_TTL};

  private static final int FULL_FLOODS_AT_START = 32;

  /** olsrd prices a new edge only from the second TC that lists it; one more allows for a loss. */
  private static final int FULL_FLOODS_AFTER_NEWS = 3;

  /** What a revision found. */
  enum News {
    NONE,
    COSTS,
    SHARP_RISE,
    LOST_NEIGHBOR,
    NEW_NEIGHBOR
  }

  private final LocalNode local;
  private final Neighborhood neighborhood;
  private List<Tc.Entry> entries = List.of();
  private int ansn;
  private int fullFloodsOwed = FULL_FLOODS_AT_START;
  private int fishEyeStep;
  private long lastFullFloodNanos;
  private long withdrawingUntilNanos;

  AdvertisedNeighborSet(LocalNode local, Neighborhood neighborhood, int firstAnsn) {
    this.local = local;
    this.neighborhood = neighborhood;
    this.ansn = firstAnsn;
  }

  int ansn() {
    return ansn;
  }

  /** Ahead of any that went out since the old one was noted, yet within olsrd's window of 1024. */
  void resumeAfter(int oldAnsn) {
    ansn = (oldAnsn + 256) & 0xFFFF;
  }

  /** The neighbours in the latest TC, sorted. */
  List<Tc.Entry> entries() {
    return entries;
  }

  /** Whether the links have changed so much that the next periodic TC would be late. */
  boolean isUrgent() {
    return isUrgent(compare(neighborhood.tcEntries()));
  }

  private static boolean isUrgent(News news) {
    return news != News.NONE && news != News.COSTS;
  }

  /** Takes in the present state of the links. A TC must follow. */
  News revise(long nowNanos, Timing timing) {
    List<Tc.Entry> current = neighborhood.tcEntries();
    News news = compare(current);
    if (news == News.LOST_NEIGHBOR || news == News.NEW_NEIGHBOR) {
      ansn = SequenceNumbers.next(ansn);
    }
    if (!addresses(current).containsAll(addresses(entries))) {
      withdrawingUntilNanos = nowNanos + timing.validityNanos();
    }
    if (isUrgent(news)) {
      fullFloodsOwed = Math.max(fullFloodsOwed, FULL_FLOODS_AFTER_NEWS);
    }
    entries = current;
    return news;
  }

  /** The TC to send, or null if it would neither list nor withdraw anything. */
  @Nullable Tc tc(long nowNanos) {
    boolean withdrawing = nowNanos < withdrawingUntilNanos;
    if (entries.isEmpty() && !withdrawing) {
      return null;
    }
    // The RFC wants zero here. But olsrd then drops old edges only after 2 s without a TC, which
    // never comes at our interval. So borders are set for as long as there is one to withdraw.
    // With borders and no entry it would be the farewell, which erases our aliases and networks.
    int border =
        !entries.isEmpty() && (local.dialect() == Dialect.LQ || withdrawing)
            ? Tc.OPEN
            : Tc.NO_BORDER;
    return new Tc(ansn, border, border, entries);
  }

  /** The TC that takes this node out of everyone's tables. */
  Tc farewell() {
    entries = List.of();
    ansn = SequenceNumbers.next(ansn);
    int border = local.dialect() == Dialect.LQ ? Tc.OPEN : Tc.NO_BORDER;
    return new Tc(ansn, border, border, entries);
  }

  int nextTtl(long nowNanos, Timing timing) {
    // Far nodes need three TCs within the validity, whatever the fish-eye says.
    boolean overdue =
        nowNanos + timing.intervalNanos() - lastFullFloodNanos > timing.validityNanos() / 3;
    int ttl = Message.MAX_TTL;
    if (fullFloodsOwed > 0) {
      fullFloodsOwed--;
    } else if (local.settings().fishEye() && local.dialect() == Dialect.LQ && !overdue) {
      ttl = FISH_EYE_TTLS[fishEyeStep++];
    }
    if (ttl == Message.MAX_TTL) {
      lastFullFloodNanos = nowNanos;
      fishEyeStep = 0;
    }
    return ttl;
  }

  private News compare(List<Tc.Entry> current) {
    if (current.equals(entries)) {
      return News.NONE;
    }
    if (!addresses(entries).containsAll(addresses(current))) {
      return News.NEW_NEIGHBOR;
    }
    if (current.size() < entries.size()) {
      return News.LOST_NEIGHBOR;
    }
    for (int i = 0; i < current.size(); i++) {
      if (Costs.isSharpRise(
          local.costs().of(entries.get(i).quality()), local.costs().of(current.get(i).quality()))) {
        return News.SHARP_RISE;
      }
    }
    return News.COSTS;
  }

  private static Set<Address> addresses(List<Tc.Entry> entries) {
    return entries.stream().map(Tc.Entry::address).collect(Collectors.toSet());
  }
}
