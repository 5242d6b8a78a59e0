package org.jolsrd.lqe;

import static org.jolsrd.olsr.Nanos.SECOND;

import java.util.function.DoubleSupplier;
import org.jolsrd.olsr.LinkEstimator;
import org.jolsrd.olsr.Metric;

/** olsrd's default estimator: the share of packets received in 32 s, which starts out low. */
public final class EtxFf implements LinkEstimator {
  private final DoubleSupplier multiplier;
  private final ReceptionWindow window = new ReceptionWindow();
  private long nextSecondNanos;
  private long seconds;
  private long heardNanos;
  private long helloNanos = SECOND;
  private int advertised;

  public EtxFf(long nowNanos, DoubleSupplier multiplier) {
    this.multiplier = multiplier;
    this.nextSecondNanos = nowNanos + SECOND;
    this.heardNanos = nowNanos;
  }

  @Override
  public void onHello(long nowNanos, long intervalNanos) {
    helloNanos = intervalNanos;
  }

  @Override
  public void onPacket(long nowNanos, int packetSeqno) {
    advance(nowNanos);
    window.onPacket(packetSeqno);
    heardNanos = nowNanos;
  }

  @Override
  public int quality(long nowNanos) {
    advance(nowNanos);
    return advertised;
  }

  private void advance(long nowNanos) {
    for (; nextSecondNanos <= nowNanos; nextSecondNanos += SECOND) {
      seconds++;
      int quality = evaluate(nextSecondNanos);
      if (Math.abs(quality - advertised) > advertised / 10
          || quality == (int) (Metric.MAX_QUALITY * multiplier.getAsDouble())) {
        advertised = quality;
      }
      window.nextSecond();
    }
  }

  private int evaluate(long nowNanos) {
    // Losses that never happened make a new link earn its rating.
    long phantoms =
        seconds > ReceptionWindow.SECONDS
            ? 0
            : 3 * (1 + Math.min(4, ReceptionWindow.SECONDS - seconds));
    long missedHellos = (nowNanos - heardNanos - helloNanos / 2) / helloNanos;
    long silentSeconds =
        missedHellos < 2
            ? 0
            : Math.min(ReceptionWindow.SECONDS, missedHellos * helloNanos / SECOND);
    double received =
        (double) window.received()
            * (ReceptionWindow.SECONDS - silentSeconds)
            / ReceptionWindow.SECONDS;
    return (int)
        (Metric.MAX_QUALITY
            * multiplier.getAsDouble()
            * (received / Math.max(1, window.sent() + phantoms)));
  }
}
