package org.jolsrd.rate.internal;

import static org.jolsrd.olsr.Nanos.SECOND;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jolsrd.lqe.Counts;
import org.jolsrd.lqe.Rate;
import org.jolsrd.lqe.RateTable;
import org.jolsrd.olsr.net.MacAddress;
import org.jolsrd.rate.hook.Card;
import org.jolsrd.rate.hook.Report;
import org.jolsrd.rate.hook.StationDetail;
import org.jspecify.annotations.Nullable;

/**
 * Gives one station to our rate choice and to the kernel's in turns, and counts what each delivers.
 * No I/O, no clock. It changes nothing that would have to be undone: the kernel steers only while
 * {@link #leavesToKernel} says so, which is never after the trial's time.
 */
public final class Trial {
  public static final int MIN_SECONDS = 20;
  public static final int MAX_SECONDS = 600;

  private static final long TURN_NANOS = 5 * SECOND;
  private static final long ROUND_NANOS = 2 * TURN_NANOS;

  /** The kernel's rate control starts afresh when it gets a station back. */
  private static final long SETTLE_NANOS = 2 * SECOND;

  /** A turn with fewer attempts says nothing. Even 1 Mb/s makes several times as many. */
  private static final int MIN_ATTEMPTS = 50;

  private static final int MIN_ROUNDS = 2;

  /** Who chooses the rates. */
  public enum Side {
    JOLSRD,
    KERNEL
  }

  /** One turn of each side. */
  public record Round(Tally ours, Tally kernel) {
    public Tally of(Side side) {
      return side == Side.JOLSRD ? ours : kernel;
    }

    public boolean hasTraffic() {
      return Math.min(ours.counts().attempts(), kernel.counts().attempts()) >= MIN_ATTEMPTS;
    }
  }

  private final MacAddress mac;
  private final int widthMhz;
  private final long startNanos;
  private final List<Round> rounds;

  /** A report may leave out rates whose counts stand. */
  private final Map<Rate, Counts> counted;

  private StationDetail earlier = StationDetail.NONE;
  private long earlierNanos;
  private long reportedNanos;
  private long heldChangedNanos;
  private @Nullable String abortedFor;

  /**
   * The time is rounded up to whole rounds.
   *
   * @param counted the station's counts so far
   */
  public Trial(long nowNanos, MacAddress mac, int seconds, Card card, Map<Rate, Counts> counted)
      throws TrialException {
    if (seconds < MIN_SECONDS || seconds > MAX_SECONDS) {
      throw new TrialException("a trial takes " + MIN_SECONDS + " to " + MAX_SECONDS + " seconds");
    }
    if (!card.releases()) {
      throw new TrialException(
          "this radio's hook or rate module cannot hand a station back to the kernel;"
              + " upgrade jolsrd-hook and jolsrd-rc-dkms, and reboot");
    }
    this.mac = mac;
    this.counted = new HashMap<>(counted);
    widthMhz = card.widthMhz();
    startNanos = nowNanos;
    reportedNanos = nowNanos;
    rounds =
        Stream.generate(() -> new Round(new Tally(), new Tally()))
            .limit((seconds * SECOND + ROUND_NANOS - 1) / ROUND_NANOS)
            .toList();
  }

  public int seconds() {
    return (int) (rounds.size() * ROUND_NANOS / SECOND);
  }

  public boolean isRunning(long nowNanos) {
    return abortedFor == null && roundAt(nowNanos) < rounds.size() && !isIdle(nowNanos);
  }

  public boolean leavesToKernel(long nowNanos, MacAddress station) {
    return station.equals(mac) && isRunning(nowNanos) && sideAt(nowNanos) == Side.KERNEL;
  }

  /** Ends it early, unless it is over. */
  public void abort(long nowNanos, String why) {
    if (isRunning(nowNanos)) {
      abortedFor = why;
    }
  }

  public void onHookLost() {
    abort(reportedNanos, "the connection to the radio's hook was lost");
  }

  /** Takes every report of the radio, with legacy rates named as on a 20 MHz channel. */
  public void onReport(long nowNanos, Report report) {
    reportedNanos = nowNanos;
    if (report instanceof Report.Gone gone && gone.mac().equals(mac)) {
      abort(nowNanos, "the driver lost the neighbour");
    } else if (report instanceof Report.Radio radio && !isSteerable(radio)) {
      abort(nowNanos, "the radio changed its mode or its channel's width");
    } else if (report instanceof Report.Station station
        && station.mac().equals(mac)
        && isRunning(nowNanos)) {
      count(nowNanos, station);
    }
  }

  private boolean isSteerable(Report.Radio radio) {
    return radio.control() == Report.Control.STATION
        && radio.card().releases()
        && radio.card().widthMhz() == widthMhz;
  }

  private void count(long nowNanos, Report.Station report) {
    Map<Rate, Counts> sent = new HashMap<>();
    report
        .counts()
        .forEach(
            (rate, counts) -> {
              if (RateTable.covers(rate)) {
                Counts added = counts.since(counted.getOrDefault(rate, Counts.ZERO));
                counted.put(rate, counts);
                if (added.attempts() > 0) {
                  sent.put(rate.onChannel(widthMhz), added);
                }
              }
            });
    StationDetail detail = report.detail();
    if (!Objects.equals(detail.held(), earlier.held())) {
      heldChangedNanos = nowNanos;
    }
    // The hook's word on who steers decides, and not what it was told.
    Side side = sideAt(nowNanos);
    long turnStartNanos = nowNanos - (nowNanos - startNanos) % TURN_NANOS;
    if (Objects.equals(detail.held(), side == Side.JOLSRD)
        && earlierNanos >= Math.max(turnStartNanos, heldChangedNanos) + SETTLE_NANOS) {
      rounds
          .get(roundAt(nowNanos))
          .of(side)
          .add(
              nowNanos - earlierNanos,
              sent,
              growth(earlier.frames(), detail.frames()),
              growth(earlier.bytes(), detail.bytes()));
    }
    earlier = detail;
    earlierNanos = nowNanos;
  }

  private static long growth(@Nullable Long before, @Nullable Long now) {
    return before == null || now == null ? 0 : Math.max(0, now - before);
  }

  /** Each side goes first in every other round, so that a link that drifts favours neither. */
  private Side sideAt(long nowNanos) {
    long turn = (nowNanos - startNanos) / TURN_NANOS;
    return turn % 2 == turn / 2 % 2 ? Side.JOLSRD : Side.KERNEL;
  }

  private int roundAt(long nowNanos) {
    return (int) Math.min(rounds.size(), (nowNanos - startNanos) / ROUND_NANOS);
  }

  /** Nobody should wait for minutes to learn that there was no traffic. */
  private boolean isIdle(long nowNanos) {
    return roundAt(nowNanos) >= MIN_ROUNDS
        && rounds.subList(0, MIN_ROUNDS).stream().noneMatch(Round::hasTraffic);
  }

  public List<Round> finishedRounds(long nowNanos) {
    return rounds.subList(0, roundAt(nowNanos));
  }

  /** The rounds that had traffic in both turns. Call once it has stopped running. */
  public List<Round> result() throws TrialException {
    if (abortedFor != null) {
      throw new TrialException("the trial ended early: " + abortedFor);
    }
    List<Round> busy = rounds.stream().filter(Round::hasTraffic).toList();
    if (busy.size() >= MIN_ROUNDS) {
      return busy;
    }
    long oursNanos = total(rounds, Side.JOLSRD).nanos();
    long kernelNanos = total(rounds, Side.KERNEL).nanos();
    if (oursNanos == 0 || kernelNanos == 0) {
      throw new TrialException(
          "the hook never reported that "
              + (oursNanos == 0 ? "jolsrd" : "the kernel")
              + " steers this neighbour, so there is nothing to compare");
    }
    throw new TrialException(
        "too little traffic to compare: "
            + MIN_ROUNDS
            + " rounds need "
            + MIN_ATTEMPTS
            + " large frames in each turn, and "
            + busy.size()
            + " had them; send from this node to the neighbour, as with iperf3, during the trial");
  }

  public static Tally total(List<Round> rounds, Side side) {
    Tally total = new Tally();
    rounds.forEach(round -> total.add(round.of(side)));
    return total;
  }
}
