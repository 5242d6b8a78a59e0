package org.jolsrd.daemon.node;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import org.jolsrd.daemon.config.Config;
import org.jolsrd.daemon.config.Global;
import org.jolsrd.daemon.config.InterfaceConfig;
import org.jolsrd.daemon.node.internal.Price;
import org.jolsrd.daemon.node.internal.PriceSource;
import org.jolsrd.daemon.node.internal.ReferenceMessage;
import org.jolsrd.daemon.node.internal.ReferenceRate;
import org.jolsrd.daemon.node.internal.ReferenceState;
import org.jolsrd.lqe.EtxAverage;
import org.jolsrd.lqe.EtxFf;
import org.jolsrd.lqe.FfEth;
import org.jolsrd.lqe.Rate;
import org.jolsrd.lqe.SnrEstimator;
import org.jolsrd.lqe.Transmission;
import org.jolsrd.olsr.BeaconService;
import org.jolsrd.olsr.Effects.Notice;
import org.jolsrd.olsr.InterfaceSettings;
import org.jolsrd.olsr.LinkEstimator;
import org.jolsrd.olsr.MeshInterface;
import org.jolsrd.olsr.Metric;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.wire.MalformedException;
import org.jolsrd.olsr.wire.Message;
import org.jolsrd.rate.RadioLevel;
import org.jolsrd.rate.RadioSettings;
import org.jolsrd.sensing.Beacon;
import org.jolsrd.sensing.Presence;
import org.jspecify.annotations.Nullable;

/** Everything below the router: beacons, radios, and the estimator of each link. */
final class LinkLayer implements BeaconService, LinkEstimator.Factory {
  private final UnaryOperator<RadioSettings> variant;
  private final NodeEffects effects;
  private final Map<String, InterfaceSensing> interfaces = new LinkedHashMap<>();
  private final ReferenceRate reference;
  private Config config;

  LinkLayer(
      Config config,
      UnaryOperator<RadioSettings> variant,
      ReferenceRate reference,
      NodeEffects effects) {
    this.reference = reference;
    this.config = config;
    this.variant = variant;
    this.effects = effects;
    reconfigure(config);
  }

  void reconfigure(Config next) {
    config = next;
    reference.configure(
        next.usesSnr() && next.options().isSet(Global.REFERENCE_RATE)
            ? Rate.ofMbps(next.get(Global.REFERENCE_RATE))
            : null);
    interfaces.keySet().removeIf(name -> !next.hasInterface(name));
    for (InterfaceConfig each : next.interfaces()) {
      interfaces
          .computeIfAbsent(
              each.name(),
              name ->
                  new InterfaceSensing(
                      variant.apply(next.radioSettings(name)), order -> effects.order(name, order)))
          .configure(each.options());
    }
  }

  InterfaceSensing of(String interfaceName) {
    return requireNonNull(interfaces.get(interfaceName));
  }

  Map<String, RadioLevel> radios() {
    Map<String, RadioLevel> radios = new LinkedHashMap<>();
    interfaces.forEach((name, sensing) -> radios.put(name, sensing.level()));
    return Collections.unmodifiableMap(radios);
  }

  /** The reference rate, and what each link is priced by. */
  ReferenceState state(long nowNanos) {
    List<ReferenceState.RatedLink> rated = new ArrayList<>();
    Map<Price.Link, Price> prices = new HashMap<>();
    interfaces.forEach(
        (name, sensing) -> {
          for (Address neighbor : new TreeSet<>(sensing.neighbors.neighbors())) {
            Price price = sensing.price(nowNanos, neighbor);
            prices.put(new Price.Link(name, neighbor), price);
            // Raising the reference rate to a cable's would leave no room to tell radios apart.
            if (price.transmission() != null && price.source() != PriceSource.PORT_SPEED) {
              rated.add(new ReferenceState.RatedLink(name, neighbor, price.transmission()));
            }
          }
        });
    ReferenceState state = reference.state(List.copyOf(rated));
    return new ReferenceState(
        state.rate(), state.source(), state.announcers(), state.links(), Map.copyOf(prices));
  }

  @Override
  public LinkEstimator open(long nowNanos, MeshInterface via, Address neighbor) {
    if (config.metric() == Metric.HOP_COUNT) {
      return unused -> 0;
    }
    LinkSource source = new LinkSource(via.name(), neighbor);
    LinkEstimator estimator =
        switch (config.get(Global.LQ_ALGORITHM)) {
          case SNR_MAP, SNR_MAP_FFETH -> new SnrEstimator(nowNanos, source);
          case ETX_FF, ETX_FFETH -> new EtxFf(nowNanos, source::multiplier);
          case ETX_FLOAT, ETX_FPM ->
              new EtxAverage(config.get(Global.LQ_AGING), source::multiplier);
        };
    return config.metric() == Metric.ETX_FFETH
        ? new FfEth(estimator, via.settings().mode() == InterfaceSettings.Mode.ETHER)
        : estimator;
  }

  /** A node set to one of olsrd's own algorithms sends nothing that olsrd would not. */
  @Override
  public @Nullable ByteBuffer nextBeacon(long nowNanos, MeshInterface via) {
    InterfaceSensing sensing = of(via.name());
    sensing.neighbors.expire(nowNanos);
    return config.usesSnr() ? sensing.nextBeacon(nowNanos, via.address()) : null;
  }

  @Override
  public void onBeacon(
      long nowNanos, MeshInterface via, Address source, long intervalNanos, ByteBuffer body)
      throws MalformedException {
    Beacon beacon = Beacon.decode(body);
    of(via.name()).takeProbeReports(nowNanos, beacon);
    if (of(via.name()).neighbors.onBeacon(nowNanos, source, intervalNanos, beacon)) {
      effects.notice(Notice.DUPLICATE_ADDRESS, via, source);
    }
    if (config.usesSnr()) {
      of(via.name())
          .takeAnnex(
              nowNanos,
              via.address(),
              source,
              body,
              () -> config.interfaceNamed(via.name()).options());
    }
  }

  @Override
  public void onHeard(long nowNanos, MeshInterface via, Address source, long helloNanos) {
    of(via.name()).neighbors.onHeard(nowNanos, source, helloNanos);
  }

  /** Takes a reference rate or a DLEP introduction, which came in a packet from {@code source}. */
  void onMessage(long nowNanos, String interfaceName, Address source, Message message) {
    DlepLinks dlep = of(interfaceName).dlep;
    try {
      if (message.type() == ReferenceMessage.TYPE && config.usesSnr()) {
        reference.onMessage(nowNanos, message);
      } else if (dlep != null) {
        dlep.onMessage(nowNanos, source, message);
      }
    } catch (MalformedException e) {
      // It may be another program's, and is relayed like any message of an unknown type.
    }
  }

  /** One link as its estimator sees it, always under the present configuration. */
  private final class LinkSource implements SnrEstimator.Source {
    private final String interfaceName;
    private final Address neighbor;
    private final InterfaceSensing sensing;
    private @Nullable Config readFrom;
    private double multiplier;

    LinkSource(String interfaceName, Address neighbor) {
      this.interfaceName = interfaceName;
      this.neighbor = neighbor;
      sensing = of(interfaceName);
    }

    @SuppressWarnings("ReferenceEquality") // Asked for each packet; a reload makes a new object.
    private LinkSource current() {
      if (readFrom != config) {
        readFrom = config;
        multiplier = config.interfaceNamed(interfaceName).multiplier(neighbor);
      }
      return this;
    }

    @Override
    public @Nullable Presence presence() {
      return sensing.presence(neighbor);
    }

    @Override
    public @Nullable Transmission transmission(long nowNanos) {
      return sensing.price(nowNanos, neighbor).transmission();
    }

    @Override
    public double addedCost() {
      return sensing.addedCost(neighbor);
    }

    @Override
    public Rate reference() {
      return reference.inForce();
    }

    @Override
    public double multiplier() {
      return current().multiplier;
    }
  }
}
