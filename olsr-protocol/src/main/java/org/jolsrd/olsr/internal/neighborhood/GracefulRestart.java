package org.jolsrd.olsr.internal.neighborhood;

import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import org.jolsrd.olsr.InterfaceSettings;
import org.jolsrd.olsr.RouterMemory;
import org.jolsrd.olsr.internal.local.Durations;
import org.jolsrd.olsr.internal.local.LocalNode;
import org.jolsrd.olsr.internal.local.OlsrInterface;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.wire.Hello;
import org.jspecify.annotations.Nullable;

/** After a restart, vouches for the old links until they have been heard and rated again. */
final class GracefulRestart {
  /** A new estimator starts low. Until it has caught up, the old quality is its floor. */
  record Voucher(int lq, long untilNanos) {}

  /** The other estimators need about so many HELLOs. */
  private static final int RATING_HELLOS = 12;

  private final LocalNode local;
  private final BiPredicate<OlsrInterface, Address> isHeard;
  private List<RouterMemory.KnownLink> known = List.of();
  private Map<Address, Long> helloNanos = Map.of();
  private long startNanos;

  GracefulRestart(LocalNode local, BiPredicate<OlsrInterface, Address> isHeard) {
    this.isHeard = isHeard;
    this.local = local;
  }

  void begin(long nowNanos, RouterMemory memory) {
    known = memory.links();
    helloNanos = memory.state().helloNanos();
    startNanos = nowNanos;
  }

  boolean isAwaiting(long nowNanos) {
    return known.stream().anyMatch(link -> isAwaited(nowNanos, link));
  }

  /** A neighbour gets the time for two HELLOs, unless our last TC would run out meanwhile. */
  private boolean isAwaited(long nowNanos, RouterMemory.KnownLink link) {
    return nowNanos - startNanos
            < Math.min(
                helloNanos(link.remote()) * 5 / 2,
                local.floodTiming(InterfaceSettings::tc).validityNanos() / 2)
        && isUnheard(link);
  }

  /** Where that was not recorded, the neighbour is taken to use our own timers. */
  private long helloNanos(Address remote) {
    Long recorded = helloNanos.get(remote);
    return recorded != null
        ? recorded
        : local.floodTiming(InterfaceSettings::hello).intervalNanos();
  }

  /** The old links that a HELLO should go on listing. */
  List<Hello.Entry> awaited(long nowNanos, OlsrInterface via) {
    return known.stream()
        .filter(link -> link.interfaceName().equals(via.mesh().name()) && isAwaited(nowNanos, link))
        .map(
            link ->
                new Hello.Entry(
                    link.remote(),
                    Hello.LinkType.SYM,
                    Hello.NeighborType.MPR,
                    local.costs().quality(link.lq(), link.nlq())))
        .toList();
  }

  private boolean isUnheard(RouterMemory.KnownLink link) {
    OlsrInterface via = local.interfaceNamed(link.interfaceName());
    return via != null && !isHeard.test(via, link.remote());
  }

  /** Null unless a link that is opened now was usable before the restart. */
  @Nullable Voucher vouchFor(long nowNanos, OlsrInterface via, Address neighbor) {
    long untilNanos =
        startNanos + Math.max(Durations.SLOW_START_NANOS, RATING_HELLOS * helloNanos(neighbor));
    return known.stream()
        .filter(link -> link.interfaceName().equals(via.mesh().name()))
        .filter(link -> link.remote().equals(neighbor) && nowNanos < untilNanos)
        .map(link -> new Voucher(link.lq(), untilNanos))
        .findAny()
        .orElse(null);
  }
}
