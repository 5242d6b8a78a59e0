package org.jolsrd.olsr.internal.neighborhood;

import org.jolsrd.olsr.LinkEstimator;
import org.jolsrd.olsr.Metric;
import org.jolsrd.olsr.RouterSnapshot.LinkState;
import org.jolsrd.olsr.internal.local.Costs;
import org.jolsrd.olsr.internal.local.OlsrInterface;
import org.jolsrd.olsr.internal.neighborhood.GracefulRestart.Voucher;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.wire.Hello.LinkType;
import org.jspecify.annotations.Nullable;

/** A link tuple (RFC 3626, section 4.2.1), with the quality that each end gives it. */
final class Link {
  /** With fewer neighbours a HELLO is never split, so what it leaves out is not heard. */
  private static final int UNSPLIT_LINKS = 24;

  final OlsrInterface via;
  final Address remote;
  final Neighbor neighbor;
  final LinkEstimator estimator;
  final LastResort lastResort = new LastResort();
  private @Nullable Voucher voucher;
  private long helloNanos;
  private long validityNanos;
  private long expiresNanos;
  private int nlq;
  private boolean kept;
  private int advertisedNlq;
  private long symmetricUntilNanos;
  private long heardUntilNanos;
  private @Nullable LinkType assessedType;
  private int lq;
  private int cost = Metric.INFINITE_COST;

  Link(
      OlsrInterface via,
      Address remote,
      Neighbor neighbor,
      LinkEstimator estimator,
      @Nullable Voucher voucher) {
    this.voucher = voucher;
    this.via = via;
    this.remote = remote;
    this.neighbor = neighbor;
    this.estimator = estimator;
  }

  /** Section 7.1.1; {@code listedAs} is what the HELLO says of our end, UNSPEC if nothing. */
  void onHello(long nowNanos, long validityNanos, long intervalNanos, LinkType listedAs) {
    helloNanos = intervalNanos;
    this.validityNanos = validityNanos;
    heardUntilNanos = nowNanos + validityNanos;
    if (listedAs == LinkType.LOST) {
      symmetricUntilNanos = nowNanos;
    } else if (listedAs != LinkType.UNSPEC) {
      symmetricUntilNanos = heardUntilNanos;
      expiresNanos = symmetricUntilNanos + via.settings().hello().validityNanos();
    } else if (neighbor.twoHops.size() < UNSPLIT_LINKS) {
      // It has forgotten us. If it still hears us, it says so within two rounds of HELLOs.
      long roundNanos = intervalNanos + via.settings().hello().intervalNanos();
      symmetricUntilNanos = Math.min(symmetricUntilNanos, nowNanos + 2 * roundNanos);
    }
    expiresNanos = Math.max(expiresNanos, heardUntilNanos);
    estimator.onHello(nowNanos, intervalNanos);
  }

  /** Brings state and cost up to date, and tells whether the mesh should hear of it at once. */
  boolean assess(long nowNanos, Costs costs) {
    Metric metric = costs.metric();
    boolean wasKept = kept;
    LinkType oldType = assessedType;
    int oldLq = lq;
    int oldCost = cost;
    lq = vouched(nowNanos, estimator.quality(nowNanos));
    assessedType = typeAt(nowNanos);
    advertisedNlq = nlq;
    kept = lastResort.keeps(nowNanos, isSymmetric(), metric.cost(lq, nlq) < Metric.INFINITE_COST);
    if (kept) {
      lq = costs.lastResortQuality();
      advertisedNlq = lq;
    }
    cost = isSymmetric() ? metric.cost(lq, advertisedNlq) : Metric.INFINITE_COST;
    // The neighbour cannot use the link before it has heard a usable LQ.
    boolean usabilityChanged =
        metric != Metric.HOP_COUNT && (lq < Metric.MIN_QUALITY) != (oldLq < Metric.MIN_QUALITY);
    return assessedType != oldType
        || usabilityChanged
        || kept != wasKept
        || Costs.isSharpRise(oldCost, cost)
        || (oldCost == Metric.INFINITE_COST && cost != oldCost);
  }

  /** The floor holds while the neighbour's HELLOs come, and only as far as the radio agrees. */
  private int vouched(long nowNanos, int measured) {
    int floor = voucher == null ? 0 : Math.min(voucher.lq(), estimator.ceiling(nowNanos));
    if (voucher == null || nowNanos >= voucher.untilNanos() || 10 * measured >= 9 * floor) {
      voucher = null;
      return measured;
    }
    return nowNanos < heardUntilNanos - validityNanos + helloNanos * 5 / 2 ? floor : measured;
  }

  private LinkType typeAt(long nowNanos) {
    if (estimator instanceof Hysteresis hysteresis && hysteresis.isPending()) {
      return LinkType.LOST;
    }
    return symmetricUntilNanos > nowNanos
        ? LinkType.SYM
        : heardUntilNanos > nowNanos ? LinkType.ASYM : LinkType.LOST;
  }

  LinkType type() {
    return assessedType == null ? LinkType.LOST : assessedType;
  }

  boolean isSymmetric() {
    return assessedType == LinkType.SYM;
  }

  int lq() {
    return lq;
  }

  int nlq() {
    return advertisedNlq;
  }

  /** The neighbour has told us how well it hears us. */
  void onNlq(int quality) {
    nlq = quality;
  }

  long helloNanos() {
    return helloNanos;
  }

  boolean hasExpired(long nowNanos) {
    return expiresNanos <= nowNanos;
  }

  LinkState snapshot() {
    return new LinkState(
        via.mesh().name(),
        via.mesh().address(),
        remote,
        neighbor.address,
        type(),
        lq,
        advertisedNlq,
        cost,
        estimator.reception(),
        helloNanos,
        validityNanos,
        symmetricUntilNanos,
        expiresNanos);
  }

  int cost() {
    return cost;
  }
}
