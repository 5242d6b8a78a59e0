package org.jolsrd.olsr.internal.emission;

import static org.jolsrd.olsr.Nanos.NEVER;

import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jolsrd.olsr.InterfaceSettings;
import org.jolsrd.olsr.Timing;
import org.jolsrd.olsr.internal.local.Durations;
import org.jolsrd.olsr.internal.local.LocalNode;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.wire.Dialect;
import org.jolsrd.olsr.wire.SequenceNumbers;
import org.jolsrd.olsr.wire.Tc;
import org.jspecify.annotations.Nullable;

/** What our TCs say (RFC 3626, section 9.3). */
final class AdvertisedNeighborSet {
  private final LocalNode local;

  private List<Tc.Entry> entries = List.of();
  private int ansn;

  private long nudgeNanos = NEVER;
  private boolean listsSelf;

  private long withdrawingUntilNanos;

  AdvertisedNeighborSet(LocalNode local, int firstAnsn) {
    this.local = local;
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

  /** Takes the neighbours that the next TCs list. */
  void replace(long nowNanos, Timing timing, List<Tc.Entry> current) {
    Set<Address> before = addresses(entries);
    Set<Address> after = addresses(current);
    if (!after.equals(before)) {
      ansn = SequenceNumbers.next(ansn);
      onOtherNews(nowNanos);
    }
    if (!after.containsAll(before)) {
      withdrawingUntilNanos = nowNanos + timing.validityNanos();
    }
    entries = current;
  }

  /** Something other than a cost has changed in what this node tells the mesh. */
  void onOtherNews(long nowNanos) {
    if (local.dialect() == Dialect.RFC) {
      nudgeNanos = nowNanos + Durations.NUDGE_NANOS;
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
      nudgeNanos = listsSelf ? nowNanos + Durations.NUDGE_NANOS : NEVER;
      ansn = SequenceNumbers.next(ansn);
      withdrawingUntilNanos =
          listsSelf
              ? withdrawingUntilNanos
              : Math.max(
                  withdrawingUntilNanos,
                  nowNanos
                      + local.floodTiming(InterfaceSettings::tc).intervalNanos()
                          * TcSender.FLOODS_AFTER_NEWS);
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

  private static Set<Address> addresses(List<Tc.Entry> entries) {
    return entries.stream().map(Tc.Entry::address).collect(Collectors.toSet());
  }
}
