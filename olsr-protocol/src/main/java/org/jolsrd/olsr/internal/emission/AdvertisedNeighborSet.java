package org.jolsrd.olsr.internal.emission;

import static org.jolsrd.olsr.Nanos.NEVER;
import static org.jolsrd.olsr.Nanos.SECOND;

import com.google.common.collect.Maps;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jolsrd.olsr.InterfaceSettings;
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

  /** olsrd calculates no routes for a second after it has, and its relays hold messages back. */
  private static final long NUDGE_NANOS = 3 * SECOND;

  /** What a revision found. */
  enum News {
    NONE,
    COSTS,
    SHARP_RISE,
    /** A link that was kept as a last resort works again. */
    RECOVERY,
    LOST_NEIGHBOR,
    NEW_NEIGHBOR
  }

  private final LocalNode local;
  private final Neighborhood neighborhood;
  private List<Tc.Entry> entries = List.of();
  private int ansn;
  private int fullFloodsOwed = FULL_FLOODS_AT_START;
  private int repeatsOwed;
  private int fishEyeStep;
  private long nudgeNanos = NEVER;
  private boolean listsSelf;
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

  /**
   * Takes in the present state of the links, and names the neighbours that came up. A TC must
   * follow.
   */
  News revise(long nowNanos, Timing timing, Consumer<Address> onUp) {
    List<Tc.Entry> current = neighborhood.tcEntries();
    repeatsOwed = Math.max(0, repeatsOwed - 1);
    News news = compare(current);
    if (news == News.LOST_NEIGHBOR || news == News.NEW_NEIGHBOR) {
      ansn = SequenceNumbers.next(ansn);
      onOtherNews(nowNanos);
    }
    if (!addresses(current).containsAll(addresses(entries))) {
      withdrawingUntilNanos = nowNanos + timing.validityNanos();
    }
    if (isUrgent(news)) {
      fullFloodsOwed = Math.max(fullFloodsOwed, FULL_FLOODS_AFTER_NEWS);
      repeatsOwed = FULL_FLOODS_AFTER_NEWS - 1;
      Map<Address, Tc.Entry> before = Maps.uniqueIndex(entries, Tc.Entry::address);
      for (Tc.Entry entry : current) {
        Tc.Entry old = before.get(entry.address());
        if (old == null || isRecovery(old, entry)) {
          onUp.accept(entry.address());
        }
      }
    }
    entries = current;
    return news;
  }

  /** Whether the last news should be repeated in a second, however long the interval. */
  boolean owesRepeat() {
    return repeatsOwed > 0;
  }

  /** Something other than a cost has changed in what this node tells the mesh. */
  void onOtherNews(long nowNanos) {
    if (local.dialect() == Dialect.RFC) {
      nudgeNanos = nowNanos + NUDGE_NANOS;
    }
  }

  /**
   * At LinkQualityLevel 0, olsrd forgets a change that comes within a second of another, and a
   * repeated TC does not remind it. So once the news is out, an edge to ourselves comes and goes,
   * which has it calculate again and changes no route.
   */
  private void nudge(long nowNanos) {
    if (nowNanos >= nudgeNanos) {
      listsSelf = !listsSelf;
      nudgeNanos = listsSelf ? nowNanos + NUDGE_NANOS : NEVER;
      ansn = SequenceNumbers.next(ansn);
      withdrawingUntilNanos =
          listsSelf
              ? withdrawingUntilNanos
              : Math.max(
                  withdrawingUntilNanos,
                  nowNanos
                      + local.floodTiming(InterfaceSettings::tc).intervalNanos()
                          * FULL_FLOODS_AFTER_NEWS);
    }
  }

  /** The TC to send, or null if it would neither list nor withdraw anything. */
  @Nullable Tc tc(long nowNanos) {
    if (!entries.isEmpty()) {
      nudge(nowNanos);
    }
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
    return new Tc(
        ansn,
        border,
        border,
        !listsSelf || entries.isEmpty()
            ? entries
            : Stream.concat(entries.stream(), Stream.of(new Tc.Entry(local.mainAddress(), 0)))
                .sorted(Comparator.comparing(Tc.Entry::address))
                .toList());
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
      if (isRecovery(entries.get(i), current.get(i))) {
        return News.RECOVERY;
      }
    }
    return News.COSTS;
  }

  private boolean isRecovery(Tc.Entry old, Tc.Entry current) {
    int lastResort = local.costs().lastResortCost();
    return local.dialect() == Dialect.LQ
        && local.costs().of(old.quality()) == lastResort
        && local.costs().of(current.quality()) < lastResort;
  }

  private static Set<Address> addresses(List<Tc.Entry> entries) {
    return entries.stream().map(Tc.Entry::address).collect(Collectors.toSet());
  }
}
