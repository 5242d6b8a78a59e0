package org.jolsrd.daemon.node.internal;

import static java.util.Objects.requireNonNull;
import static org.jolsrd.olsr.Nanos.NEVER;
import static org.jolsrd.olsr.Nanos.SECOND;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jolsrd.daemon.node.internal.ReferenceState.Announcer;
import org.jolsrd.daemon.node.internal.ReferenceState.RatedLink;
import org.jolsrd.daemon.node.internal.ReferenceState.Source;
import org.jolsrd.lqe.Rate;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.wire.MalformedException;
import org.jolsrd.olsr.wire.Message;
import org.jolsrd.olsr.wire.SequenceNumbers;
import org.jspecify.annotations.Nullable;

/**
 * Agrees on the reference rate with the mesh: a node whose file sets one keeps it and floods it,
 * and every other takes the highest that it has heard. No I/O, no clock.
 */
public final class ReferenceRate {
  /** Outlasts a reboot of the announcer, or a short partition. The time byte holds it exactly. */
  public static final long VALIDITY_NANOS = 896 * SECOND;

  static final int MAX_ANNOUNCERS = 256;

  /** For the rate that wins, which a joining node waits for, and for news. */
  private static final long BRISK_NANOS = 5 * SECOND;

  /** For the rest, since a mesh may have the keyword in every file. */
  private static final long SLOW_NANOS = 60 * SECOND;

  /** How long a change is news, and how long a silent winner is left to speak for the mesh. */
  private static final long RECENT_NANOS = 30 * SECOND;

  /** A message that was overtaken on its way is at most so late, and so many numbers behind. */
  private static final long FLIGHT_NANOS = 20 * SECOND;

  private static final int SEQNOS_IN_FLIGHT = 256;

  /** Also a withdrawal, which is kept so that a message that it overtook cannot undo it. */
  private record Entry(
      Address originator, int kbps, int seqno, long heardNanos, long expiresNanos) {}

  private static final Comparator<Entry> WINNER_FIRST =
      Comparator.comparingInt(Entry::kbps).reversed().thenComparing(Entry::originator);

  private final Map<Address, Entry> entries = new HashMap<>();
  private final NavigableSet<Entry> ranking = new TreeSet<>(WINNER_FIRST);
  private @Nullable Rate own;
  private Rate inForce = ReferenceState.DEFAULT_RATE;
  private long nextBeatNanos = Long.MIN_VALUE;

  /** NEVER until the present value of {@link #own} has gone out. */
  private long firstSentNanos = NEVER;

  private long sentNanos;
  private long ownExpiresNanos = Long.MIN_VALUE;

  /** Takes the rate that this node's file sets, or null if it is silent. */
  public void configure(@Nullable Rate rate) {
    if (!Objects.equals(own, rate)) {
      own = rate;
      firstSentNanos = NEVER;
      decide();
    }
  }

  public Rate inForce() {
    return inForce;
  }

  public void onMessage(long nowNanos, Message message) throws MalformedException {
    int kbps = ReferenceMessage.decode(message.body()).kbps();
    Entry known = entries.get(message.originator());
    if (known == null
        || nowNanos - known.heardNanos >= FLIGHT_NANOS
        || SequenceNumbers.distance(message.seqno(), known.seqno) >= SEQNOS_IN_FLIGHT) {
      put(
          new Entry(
              message.originator(),
              kbps,
              message.seqno(),
              nowNanos,
              nowNanos + message.validityNanos()));
    }
  }

  /** Call about once a second, or more often. Gives the message to flood now, if one is due. */
  public @Nullable ReferenceMessage poll(long nowNanos, Address self) {
    if (nowNanos < nextBeatNanos) {
      return null;
    }
    nextBeatNanos = nowNanos + SECOND / 2;
    if (ranking.removeIf(entry -> entry.expiresNanos <= nowNanos)) {
      entries.values().removeIf(entry -> entry.expiresNanos <= nowNanos);
      decide();
    }
    // A withdrawal is repeated for as long as a node beyond a partition may hold the old rate.
    boolean hasSomethingToSay = own != null || nowNanos < ownExpiresNanos;
    if (!hasSomethingToSay
        || (firstSentNanos != NEVER && nowNanos - sentNanos < intervalNanos(nowNanos, self))) {
      return null;
    }
    firstSentNanos = Math.min(firstSentNanos, nowNanos);
    sentNanos = nowNanos;
    if (own == null) {
      return new ReferenceMessage(ReferenceMessage.WITHDRAWN);
    }
    ownExpiresNanos = nowNanos + VALIDITY_NANOS;
    return new ReferenceMessage(own.kbps());
  }

  private long intervalNanos(long nowNanos, Address self) {
    boolean wins =
        own != null
            && ranking.headSet(new Entry(self, own.kbps(), 0, 0, 0)).stream()
                .noneMatch(better -> nowNanos - better.heardNanos < RECENT_NANOS);
    return wins || nowNanos - firstSentNanos < RECENT_NANOS ? BRISK_NANOS : SLOW_NANOS;
  }

  /** When full, the lowest makes room, so that every node still finds the same winner. */
  private void put(Entry entry) {
    Entry old = entries.put(entry.originator, entry);
    if (old != null) {
      ranking.remove(old);
    }
    ranking.add(entry);
    if (ranking.size() > MAX_ANNOUNCERS) {
      entries.remove(requireNonNull(ranking.pollLast()).originator);
    }
    decide();
  }

  private void decide() {
    inForce =
        own != null
            ? own
            : standing()
                .findFirst()
                .map(winner -> new Rate(winner.kbps))
                .orElse(ReferenceState.DEFAULT_RATE);
  }

  private Stream<Entry> standing() {
    return ranking.stream().filter(entry -> entry.kbps != ReferenceMessage.WITHDRAWN);
  }

  public ReferenceState state(List<RatedLink> links) {
    List<Announcer> announcers =
        standing().map(entry -> new Announcer(entry.originator, new Rate(entry.kbps))).toList();
    return new ReferenceState(
        inForce,
        own != null ? Source.FILE : announcers.isEmpty() ? Source.DEFAULT : Source.MESH,
        announcers,
        links);
  }

  public ReferenceMemory memory(long nowNanos) {
    return new ReferenceMemory(
        standing()
            .map(
                entry ->
                    new ReferenceMemory.Heard(
                        entry.originator, entry.kbps, entry.expiresNanos - nowNanos))
            .toList(),
        nowNanos < ownExpiresNanos ? ownExpiresNanos - nowNanos : 0);
  }

  /** Carries on from an earlier process, whose memory is {@code ageNanos} old. */
  public void resume(long nowNanos, ReferenceMemory memory, long ageNanos) {
    long thenNanos = nowNanos - ageNanos;
    ownExpiresNanos = thenNanos + memory.ownRemainingNanos();
    for (ReferenceMemory.Heard heard : memory.heard()) {
      if (heard.remainingNanos() > ageNanos && ReferenceMessage.isRate(heard.kbps())) {
        // Dated so far back that a message with any number replaces it.
        put(
            new Entry(
                heard.originator(),
                heard.kbps(),
                0,
                thenNanos - FLIGHT_NANOS,
                thenNanos + heard.remainingNanos()));
      }
    }
  }
}
