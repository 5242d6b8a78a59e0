package org.jolsrd.olsr.internal.neighborhood;

import static org.jolsrd.olsr.Nanos.SECOND;

import java.util.List;
import java.util.OptionalDouble;
import java.util.function.BiPredicate;
import org.jolsrd.olsr.LinkEstimator;
import org.jolsrd.olsr.MeshInterface;
import org.jolsrd.olsr.RouterMemory;
import org.jolsrd.olsr.internal.local.LocalNode;
import org.jolsrd.olsr.internal.local.OlsrInterface;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.wire.Hello;

/** After a restart, vouches for the old links until they have been heard and rated again. */
final class GracefulRestart {
  /** Two of olsrd's HELLOs come in this time. */
  private static final long AWAIT_NANOS = 5 * SECOND;

  private static final long VOUCH_NANOS = 15 * SECOND;

  private final LocalNode local;
  private final BiPredicate<OlsrInterface, Address> isHeard;
  private List<RouterMemory.KnownLink> known = List.of();
  private long startNanos;

  GracefulRestart(LocalNode local, BiPredicate<OlsrInterface, Address> isHeard) {
    this.isHeard = isHeard;
    this.local = local;
  }

  void begin(long nowNanos, List<RouterMemory.KnownLink> links) {
    known = links;
    startNanos = nowNanos;
  }

  boolean isAwaiting(long nowNanos) {
    return nowNanos - startNanos < AWAIT_NANOS && known.stream().anyMatch(this::isUnheard);
  }

  /** The old links that a HELLO should go on listing. */
  List<Hello.Entry> awaited(long nowNanos, OlsrInterface via) {
    return !isAwaiting(nowNanos)
        ? List.of()
        : known.stream()
            .filter(link -> link.interfaceName().equals(via.mesh().name()) && isUnheard(link))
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

  /** A new estimator starts low. While the neighbour is heard, the old quality is its floor. */
  LinkEstimator vouchFor(
      long openedNanos, MeshInterface via, Address neighbor, LinkEstimator fresh) {
    int oldLq =
        known.stream()
            .filter(
                link -> link.interfaceName().equals(via.name()) && link.remote().equals(neighbor))
            .mapToInt(RouterMemory.KnownLink::lq)
            .findAny()
            .orElse(0);
    if (oldLq == 0 || openedNanos - startNanos >= VOUCH_NANOS) {
      return fresh;
    }
    return new LinkEstimator() {
      private long overdueNanos;

      @Override
      public void onPacket(long nowNanos, int packetSeqno) {
        fresh.onPacket(nowNanos, packetSeqno);
      }

      @Override
      public void onHello(long nowNanos, long intervalNanos) {
        overdueNanos = Math.min(startNanos + VOUCH_NANOS, nowNanos + intervalNanos * 5 / 2);
        fresh.onHello(nowNanos, intervalNanos);
      }

      @Override
      public int quality(long nowNanos) {
        return Math.max(fresh.quality(nowNanos), nowNanos < overdueNanos ? oldLq : 0);
      }

      @Override
      public OptionalDouble reception() {
        return fresh.reception();
      }

      @Override
      public long nextChangeNanos() {
        return fresh.nextChangeNanos();
      }
    };
  }
}
