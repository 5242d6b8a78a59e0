package org.jolsrd.daemon.node;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jolsrd.daemon.config.Config;
import org.jolsrd.daemon.config.Global;
import org.jolsrd.daemon.config.InterfaceConfig;
import org.jolsrd.daemon.config.PerInterface;
import org.jolsrd.lqe.EtxAverage;
import org.jolsrd.lqe.EtxFf;
import org.jolsrd.lqe.FfEth;
import org.jolsrd.lqe.Rate;
import org.jolsrd.lqe.SnrEstimator;
import org.jolsrd.olsr.BeaconService;
import org.jolsrd.olsr.InterfaceSettings;
import org.jolsrd.olsr.LinkEstimator;
import org.jolsrd.olsr.MeshInterface;
import org.jolsrd.olsr.Metric;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.wire.MalformedException;
import org.jolsrd.rate.RadioLevel;
import org.jolsrd.rate.RadioSettings;
import org.jolsrd.sensing.Beacon;
import org.jspecify.annotations.Nullable;

/** Everything below the router: beacons, radios, and the estimator of each link. */
final class LinkLayer implements BeaconService, LinkEstimator.Factory {
  private final Config config;
  private final Map<String, Sensing> interfaces = new LinkedHashMap<>();

  LinkLayer(Config config, UnaryOperator<RadioSettings> variant, NodeEffects effects) {
    this.config = config;
    for (InterfaceConfig each : config.interfaces()) {
      interfaces.put(
          each.name(),
          new Sensing(
              variant.apply(config.radioSettings(each.name())),
              order -> effects.order(each.name(), order)));
    }
  }

  Sensing of(String interfaceName) {
    return requireNonNull(interfaces.get(interfaceName));
  }

  Map<String, RadioLevel> radios() {
    Map<String, RadioLevel> radios = new LinkedHashMap<>();
    interfaces.forEach((name, sensing) -> radios.put(name, sensing.radio.level()));
    return Collections.unmodifiableMap(radios);
  }

  @Override
  public LinkEstimator open(long nowNanos, MeshInterface via, Address neighbor) {
    if (config.metric() == Metric.HOP_COUNT) {
      return unused -> 0;
    }
    InterfaceConfig settings = config.interfaceNamed(via.name());
    double multiplier = settings.multiplier(neighbor);
    LinkEstimator estimator =
        switch (config.get(Global.LQ_ALGORITHM)) {
          case SNR_MAP, SNR_MAP_FFETH ->
              new SnrEstimator(
                  nowNanos,
                  of(via.name())
                      .source(
                          neighbor,
                          settings
                              .options()
                              .find(PerInterface.FIXED_RATE)
                              .map(Rate::ofMbps)
                              .orElse(null)),
                  Rate.ofMbps(config.get(Global.REFERENCE_RATE)),
                  multiplier);
          case ETX_FF, ETX_FFETH -> new EtxFf(nowNanos, multiplier);
          case ETX_FLOAT, ETX_FPM -> new EtxAverage(config.get(Global.LQ_AGING), multiplier);
        };
    return config.metric() == Metric.ETX_FFETH
        ? new FfEth(estimator, settings.mode() == InterfaceSettings.Mode.ETHER)
        : estimator;
  }

  /** A node set to one of olsrd's own algorithms sends nothing that olsrd would not. */
  @Override
  public @Nullable ByteBuffer nextBeacon(long nowNanos, MeshInterface via) {
    Sensing sensing = of(via.name());
    sensing.neighbors.expire(nowNanos);
    return config.usesSnr() ? sensing.nextBeacon(nowNanos).encode() : null;
  }

  @Override
  public void onBeacon(long nowNanos, MeshInterface via, Address source, ByteBuffer body)
      throws MalformedException {
    of(via.name()).onBeacon(nowNanos, source, Beacon.decode(body));
  }

  @Override
  public void onHeard(long nowNanos, MeshInterface via, Address source, long helloNanos) {
    of(via.name()).neighbors.onHeard(nowNanos, source, helloNanos);
  }
}
