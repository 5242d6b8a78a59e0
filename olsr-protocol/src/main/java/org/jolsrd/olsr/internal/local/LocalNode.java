package org.jolsrd.olsr.internal.local;

import static org.jolsrd.olsr.Nanos.NEVER;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import com.google.common.primitives.Longs;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.jolsrd.olsr.Counter;
import org.jolsrd.olsr.Effects;
import org.jolsrd.olsr.GatewayFilter;
import org.jolsrd.olsr.InterfaceSettings;
import org.jolsrd.olsr.RouterSettings;
import org.jolsrd.olsr.Timing;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.wire.Dialect;
import org.jspecify.annotations.Nullable;

/** What all parts of a router share: its addresses, settings and pacing, and its ways out. */
public final class LocalNode {
  private final Address mainAddress;
  private RouterSettings settings;
  private boolean repairs;
  private final RandomGenerator random;
  private final Effects effects;
  private final TriggeredUpdates updates;
  private final SpfThrottle spf = new SpfThrottle();
  private final MessageNumbers numbers;
  private final long[] counts = new long[Counter.values().length];
  private final Costs costs;
  private final LegacyPresence legacy = new LegacyPresence();
  private ImmutableList<OlsrInterface> interfaces = ImmutableList.of();

  public LocalNode(
      Address mainAddress, RouterSettings settings, RandomGenerator random, Effects effects) {
    this.mainAddress = mainAddress;
    reconfigure(settings);
    this.random = random;
    this.effects = effects;
    costs = new Costs(settings.metric());
    updates = new TriggeredUpdates(random);
    numbers = new MessageNumbers(mainAddress, random.nextInt(0x10000));
  }

  public RandomGenerator random() {
    return random;
  }

  public Effects effects() {
    return effects;
  }

  public TriggeredUpdates updates() {
    return updates;
  }

  public SpfThrottle spf() {
    return spf;
  }

  public MessageNumbers numbers() {
    return numbers;
  }

  @SuppressWarnings("EnumOrdinal") // An index that never leaves this class.
  public void count(Counter counter) {
    counts[counter.ordinal()]++;
  }

  @SuppressWarnings("EnumOrdinal")
  public Map<Counter, Long> counts() {
    return Maps.toMap(List.of(Counter.values()), counter -> counts[counter.ordinal()]);
  }

  public Address mainAddress() {
    return mainAddress;
  }

  public RouterSettings settings() {
    return settings;
  }

  /** The metric stays as it was. */
  public void reconfigure(RouterSettings next) {
    settings = next;
    repairs =
        next.economies().contains(Economy.REPAIR)
            && next.gatewayFilter().equals(GatewayFilter.NONE);
  }

  public ImmutableList<OlsrInterface> interfaces() {
    return interfaces;
  }

  public void add(OlsrInterface via) {
    interfaces = ImmutableList.<OlsrInterface>builder().addAll(interfaces).add(via).build();
  }

  public void remove(OlsrInterface via) {
    interfaces = ImmutableList.copyOf(Iterables.filter(interfaces, each -> each != via));
  }

  public void oweHellos() {
    interfaces.forEach(via -> via.oweHello(true));
  }

  public LegacyPresence legacy() {
    return legacy;
  }

  /** Not under a gateway filter: repair would hand on what the filter takes out of relayed HNAs. */
  public boolean repairs() {
    return repairs;
  }

  /** Whether every node can have a lost message mended, so that none needs repeats. */
  public boolean allNodesRepair(long nowNanos) {
    return repairs() && !legacy.isPresent(nowNanos);
  }

  public boolean allows(Economy economy) {
    return repairs() && settings.economies().contains(economy);
  }

  public Family family() {
    return mainAddress.family();
  }

  public Costs costs() {
    return costs;
  }

  public Dialect dialect() {
    return settings.metric().dialect();
  }

  public @Nullable OlsrInterface interfaceNamed(String name) {
    for (OlsrInterface via : interfaces) {
      if (via.mesh().name().equals(name)) {
        return via;
      }
    }
    return null;
  }

  public boolean owns(Address address) {
    for (int i = 0; i < interfaces.size(); i++) {
      if (interfaces.get(i).mesh().address().equals(address)) {
        return true;
      }
    }
    return mainAddress.equals(address);
  }

  /** Whether another node could have this address. */
  public boolean isForeign(Address address) {
    return address.isUnicast() && !owns(address);
  }

  public List<Address> aliases() {
    return interfaces.stream()
        .map(via -> via.mesh().address())
        .filter(address -> !address.equals(mainAddress))
        .distinct()
        .toList();
  }

  /**
   * How long after a link has come up the stock nodes behind it have all sent their MIDs and HNAs.
   */
  public long learningNanos() {
    return Durations.RELAYS_NANOS
        + Longs.max(
            Durations.STOCK_INTERVAL_NANOS,
            floodTiming(InterfaceSettings::mid).intervalNanos(),
            floodTiming(InterfaceSettings::hna).intervalNanos());
  }

  /** One flood serves all interfaces, at their shortest interval and longest validity. */
  public Timing floodTiming(Function<InterfaceSettings, Timing> kind) {
    long intervalNanos = NEVER;
    long validityNanos = 0;
    for (OlsrInterface via : interfaces) {
      Timing timing = kind.apply(via.settings());
      intervalNanos = Math.min(intervalNanos, timing.intervalNanos());
      validityNanos = Math.max(validityNanos, timing.validityNanos());
    }
    return interfaces.isEmpty()
        ? kind.apply(InterfaceSettings.DEFAULTS)
        : new Timing(intervalNanos, validityNanos);
  }
}
