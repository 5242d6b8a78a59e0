package org.jolsrd.rate.internal;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jolsrd.lqe.Counts;
import org.jolsrd.lqe.Rate;

/** What was sent to a station in some stretches of time. */
public final class Tally {
  /** For a hook that counts no bytes. */
  private static final double USUAL_FRAME_BYTES = 1500;

  private final Map<Rate, Counts> byRate = new TreeMap<>();
  private long nanos;
  private long frames;
  private long bytes;

  void add(long moreNanos, Map<Rate, Counts> sent, long moreFrames, long moreBytes) {
    nanos += moreNanos;
    frames += moreFrames;
    bytes += moreBytes;
    sent.forEach((rate, counts) -> byRate.merge(rate, counts, Counts::plus));
  }

  void add(Tally other) {
    add(other.nanos, other.byRate, other.frames, other.bytes);
  }

  public long nanos() {
    return nanos;
  }

  public Counts counts() {
    return byRate.values().stream().reduce(Counts.ZERO, Counts::plus);
  }

  /** Only acknowledged frames count: the driver's bytes include frames that it gave up on. */
  public double mbps() {
    double frameBytes = frames > 0 && bytes > 0 ? (double) bytes / frames : USUAL_FRAME_BYTES;
    return nanos == 0 ? 0 : 8e3 * frameBytes * counts().acks() / nanos;
  }

  /** The most tried first. */
  public List<Map.Entry<Rate, Counts>> rates() {
    return byRate.entrySet().stream()
        .sorted(Comparator.comparingLong(entry -> -entry.getValue().attempts()))
        .toList();
  }
}
