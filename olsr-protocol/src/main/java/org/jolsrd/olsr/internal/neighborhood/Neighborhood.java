package org.jolsrd.olsr.internal.neighborhood;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jolsrd.olsr.BeaconService;
import org.jolsrd.olsr.LinkEstimator;
import org.jolsrd.olsr.Metric;
import org.jolsrd.olsr.RouterMemory;
import org.jolsrd.olsr.RouterSnapshot.LinkState;
import org.jolsrd.olsr.RouterSnapshot.NeighborState;
import org.jolsrd.olsr.Timing;
import org.jolsrd.olsr.internal.local.Economy;
import org.jolsrd.olsr.internal.local.LocalNode;
import org.jolsrd.olsr.internal.local.OlsrInterface;
import org.jolsrd.olsr.internal.topology.FirstHop;
import org.jolsrd.olsr.internal.topology.LinkStateDatabase;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.wire.Dialect;
import org.jolsrd.olsr.wire.Hello;
import org.jolsrd.olsr.wire.MalformedException;
import org.jolsrd.olsr.wire.Message;
import org.jolsrd.olsr.wire.Tc;
import org.jspecify.annotations.Nullable;

/**
 * All that HELLOs teach: links, neighbours, two-hop nodes, MPRs and selectors (RFC 3626, 6 to 8).
 */
public final class Neighborhood {
  /** The far end of a link, with the interface and the estimator of the best way back to it. */
  public record Sender(
      Address mainAddress,
      OlsrInterface via,
      LinkEstimator estimator,
      boolean symmetric,
      boolean selector,
      boolean mayMissNewcomer) {}

  private static final double BEARABLE_LAPSE = 0.01;

  private final LocalNode local;
  private final LinkStateDatabase database;
  private final BeaconService beacons;
  private final LinkSet links;
  private final HelloProcessor processor;
  private final MprSelector mprs;
  private final HelloBuilder builder;
  private final AliasGuess aliasGuess;

  public Neighborhood(
      LocalNode local,
      LinkStateDatabase database,
      LinkEstimator.Factory estimators,
      BeaconService beacons) {
    this.local = local;
    this.database = database;
    this.beacons = beacons;
    links = new LinkSet(local, estimators);
    processor = new HelloProcessor(local, links, database);
    mprs = new MprSelector(local, links, database);
    builder = new HelloBuilder(local, links, mprs);
    aliasGuess = new AliasGuess(local, links, database);
  }

  /** Vouches for an earlier process's links until they have been heard again. */
  public void resume(long nowNanos, RouterMemory memory) {
    links.restart.begin(nowNanos, memory);
  }

  /** A TC sent while this holds would tell the mesh that links are gone which are not. */
  public boolean isResuming(long nowNanos) {
    return links.restart.isAwaiting(nowNanos);
  }

  public void onHello(long nowNanos, OlsrInterface via, Address source, Message message)
      throws MalformedException {
    processor.process(nowNanos, via, source, message);
  }

  /** Call after a packet's messages, one of which may have made the link. */
  public void onPacket(long nowNanos, OlsrInterface via, Address source, int packetSeqno) {
    Link link = links.on(via).get(source);
    if (link != null) {
      link.lastResort.onPacket(nowNanos);
      link.estimator.onPacket(nowNanos, packetSeqno);
      beacons.onHeard(nowNanos, via.mesh(), source, link.helloNanos());
      links.assess(nowNanos, link);
    }
  }

  /** Whether a link that paths take, or nearly so, may by chance lose all HELLOs of a validity. */
  public boolean needsMoreHellos(OlsrInterface via) {
    Timing hello = via.settings().hello();
    double chances = (double) hello.validityNanos() / hello.intervalNanos();
    for (Link link : links.on(via).values()) {
      if (link.cost() < Metric.INFINITE_COST
          && Math.pow(1 - link.estimator.reception().orElse(1), chances) > BEARABLE_LAPSE
          && database.distance(link.neighbor.address) >= link.cost() / 2) {
        return true;
      }
    }
    return false;
  }

  /** Null if no HELLO has come from there. */
  public @Nullable Sender sender(long nowNanos, OlsrInterface via, Address source) {
    Link link = links.on(via).get(source);
    if (link == null) {
      return null;
    }
    Link best = Objects.requireNonNullElse(link.neighbor.bestLink(), link);
    return new Sender(
        link.neighbor.address,
        best.via,
        best.estimator,
        link.neighbor.isSymmetric(),
        link.neighbor.isSelector(nowNanos),
        links.isUnsettled(nowNanos) && links.neighbors().size() > 1);
  }

  public void removeLinks(long nowNanos, OlsrInterface via) {
    links.removeAll(nowNanos, via);
  }

  /** When an estimator wants to be asked again. */
  public long nextAssessNanos() {
    return links.nextAssessNanos();
  }

  public void assess(long nowNanos) {
    links.assessAll(nowNanos);
  }

  public void expire(long nowNanos) {
    links.assessAll(nowNanos);
    processor.expire(nowNanos);
  }

  /**
   * Gives up each silent link that was kept as a last resort, if it has proved not to be one.
   *
   * @param hidingDetours of some silent neighbours, those through which a route goes that has
   *     another way
   */
  public void reviewLastResorts(long nowNanos, UnaryOperator<Set<Address>> hidingDetours) {
    List<Link> silent =
        links.neighbors().stream()
            .flatMap(neighbor -> neighbor.links.stream())
            .filter(link -> link.lastResort.isSilent())
            .toList();
    if (silent.isEmpty()) {
      return;
    }
    Set<Address> hiding =
        hidingDetours.apply(
            silent.stream()
                .filter(link -> link.neighbor.bestLink() == link)
                .map(link -> link.neighbor.address)
                .collect(Collectors.toSet()));
    for (Link link : silent) {
      // A TC in the later half of the silence is no straggler: it came by another way.
      boolean heardOtherwise =
          database.tcBornNanos(link.neighbor.address)
              > (link.lastResort.heardNanos() + nowNanos) / 2;
      if (heardOtherwise || hiding.contains(link.neighbor.address)) {
        link.lastResort.giveUp();
        links.assess(nowNanos, link);
      }
    }
  }

  public void selectMprs(long nowNanos) {
    mprs.select(local.allNodesRepair(nowNanos) && local.allows(Economy.FEW_RELAYS));
  }

  public Hello hello(long nowNanos, OlsrInterface via) {
    return builder.hello(nowNanos, via);
  }

  /** The HELLO that declares every link of an interface lost. */
  public Hello farewell(OlsrInterface via) {
    return builder.farewell(via);
  }

  /** Every usable neighbour, since olsrd routes over an edge only if both ends list it. */
  public List<Tc.Entry> tcEntries() {
    List<Tc.Entry> entries = new ArrayList<>();
    for (Neighbor neighbor : links.neighbors()) {
      Link link = neighbor.bestLink();
      if (link != null && link.cost() < Metric.INFINITE_COST) {
        entries.add(
            new Tc.Entry(
                neighbor.address,
                local.dialect() == Dialect.LQ ? local.costs().quality(link.lq(), link.nlq()) : 0));
      }
    }
    return entries;
  }

  /** The neighbours from which a packet has come over a usable link since then. */
  public List<Address> heardSince(long nanos) {
    return links.neighbors().stream()
        .filter(
            neighbor ->
                neighbor.links.stream()
                    .anyMatch(
                        link ->
                            link.cost() < Metric.INFINITE_COST
                                && link.lastResort.heardNanos() >= nanos))
        .map(neighbor -> neighbor.address)
        .toList();
  }

  /** First hops cost what our TC says, not what we know since: all nodes then share one graph. */
  public List<FirstHop> firstHops(List<Tc.Entry> advertised) {
    List<FirstHop> hops = new ArrayList<>();
    for (Tc.Entry entry : advertised) {
      Neighbor neighbor = links.neighbor(entry.address());
      Link link = neighbor == null ? null : neighbor.bestLink();
      if (neighbor == null || link == null || link.cost() >= Metric.INFINITE_COST) {
        continue;
      }
      String name = link.via.mesh().name();
      hops.add(
          new FirstHop(neighbor.address, name, link.remote, local.costs().of(entry.quality()), 1));
      // An RFC peer's TC lists only its selectors; its HELLO has the rest.
      if (local.dialect() == Dialect.RFC && neighbor.willingness() != Hello.WILL_NEVER) {
        for (Address twoHop : neighbor.twoHops.keySet()) {
          hops.add(
              new FirstHop(
                  database.mainAddress(twoHop), name, link.remote, 2 * Metric.UNIT_COST, 2));
        }
      }
    }
    return hops;
  }

  /** Addresses that new neighbours likely have and no MID has told yet, by main address. */
  public Map<Address, List<Address>> guessAliases(long nowNanos) {
    return aliasGuess.guess(nowNanos);
  }

  public List<Adjacency> adjacencies(long nowNanos) {
    return links.neighbors().stream().map(neighbor -> adjacency(nowNanos, neighbor)).toList();
  }

  private Adjacency adjacency(long nowNanos, Neighbor neighbor) {
    Map<Address, Integer> onwardCosts = new HashMap<>();
    neighbor.twoHops.forEach(
        (address, twoHop) -> {
          Address node = database.mainAddress(address);
          if (links.neighbor(node) != null) {
            onwardCosts.merge(node, twoHop.cost(), Math::min);
          }
        });
    Link best = Objects.requireNonNullElse(neighbor.bestLink(), neighbor.links.get(0));
    return new Adjacency(
        neighbor.address,
        neighbor.links.stream().map(link -> link.remote).toList(),
        neighbor.isSelector(nowNanos),
        best.via.mesh().name(),
        best.remote,
        neighbor.cost(),
        Map.copyOf(onwardCosts));
  }

  public List<LinkState> linkStates() {
    return links.neighbors().stream()
        .flatMap(neighbor -> neighbor.links.stream())
        .map(Link::snapshot)
        .toList();
  }

  public List<NeighborState> neighborStates(long nowNanos) {
    return links.neighbors().stream()
        .map(
            neighbor ->
                new NeighborState(
                    neighbor.address,
                    neighbor.isSymmetric(),
                    mprs.isMpr(neighbor),
                    neighbor.isSelector(nowNanos),
                    neighbor.willingness(),
                    neighbor.twoHops.keySet().stream()
                        .map(database::mainAddress)
                        .distinct()
                        .sorted()
                        .toList()))
        .toList();
  }
}
