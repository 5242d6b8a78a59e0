package org.jolsrd.daemon.node;

import com.google.common.collect.Maps;
import java.nio.ByteBuffer;
import java.util.Map;
import org.jolsrd.daemon.config.Config;
import org.jolsrd.daemon.config.Options;
import org.jolsrd.daemon.config.PerInterface;
import org.jolsrd.daemon.node.internal.Price;
import org.jolsrd.daemon.node.internal.PriceSource;
import org.jolsrd.lqe.Rate;
import org.jolsrd.lqe.Transmission;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.wire.MalformedException;
import org.jolsrd.sensing.NeighborManager;
import org.jolsrd.sensing.internal.Annex;
import org.jolsrd.sensing.internal.Delay;
import org.jolsrd.sensing.internal.LinkTerms;
import org.jolsrd.sensing.internal.RoundTrip;
import org.jspecify.annotations.Nullable;

/** Prices the links of one interface by what either end's file says of them. */
final class CablePricing {
  private final LinkTerms terms;

  CablePricing(NeighborManager neighbors, Options options) {
    terms = new LinkTerms(neighbors, settings(options));
  }

  void configure(Options options) {
    terms.configure(settings(options));
  }

  private static LinkTerms.Settings settings(Options options) {
    double penalty = options.get(PerInterface.CABLE.rttPenalty);
    long minMicros = Config.nanos(options.get(PerInterface.CABLE.rttMin)) / 1000;
    long maxMicros = Config.nanos(options.get(PerInterface.CABLE.rttMax)) / 1000;
    return new LinkTerms.Settings(
        options.find(PerInterface.FIXED_RATE).map(CablePricing::kbps).orElse(Annex.NO_RATE),
        Map.copyOf(
            Maps.transformValues(PerInterface.CABLE.neighborRates(options), CablePricing::kbps)),
        penalty == 0
            ? null
            : new RoundTrip.Curve(minMicros, Math.max(minMicros + 1, maxMicros), penalty));
  }

  private static int kbps(double mbps) {
    return Rate.ofMbps(mbps).kbps();
  }

  @Nullable ByteBuffer nextAnnex(long nowNanos, Address self) {
    Annex annex = terms.nextAnnex(nowNanos, self);
    return annex == null ? null : annex.encode(self.family());
  }

  void onBeacon(long nowNanos, Address self, Address source, @Nullable ByteBuffer annex)
      throws MalformedException {
    terms.onBeacon(
        nowNanos, self, source, annex == null ? null : Annex.decode(self.family(), annex));
  }

  /**
   * Our own fixed rate overrides what is measured. The neighbour's can only make it worse, so that
   * nobody draws traffic onto a link by overstating it.
   */
  Price price(Address neighbor, Price measured) {
    int ownKbps = terms.ownKbps(neighbor);
    int toldKbps = terms.toldKbps(neighbor);
    Transmission ours = measured.transmission();
    Price price = measured;
    if (ownKbps != Annex.NO_RATE) {
      price = Price.stated(PriceSource.FIXED_RATE, new Rate(ownKbps));
    } else if (toldKbps != Annex.NO_RATE && (ours == null || ours.isAbove(new Rate(toldKbps)))) {
      price = Price.stated(PriceSource.NEIGHBOR, new Rate(toldKbps));
    }
    Delay delay = terms.delay(neighbor);
    return delay == null ? price : new Price(price.source(), price.transmission(), delay);
  }

  double addedCost(Address neighbor) {
    Delay delay = terms.delay(neighbor);
    return delay == null ? 0 : delay.cost();
  }
}
