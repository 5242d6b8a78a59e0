package org.jolsrd.lab.sim;

import static java.util.Objects.requireNonNull;
import static org.jolsrd.olsr.Nanos.MILLISECOND;
import static org.jolsrd.olsr.Nanos.SECOND;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import org.jolsrd.lab.baseline.RateControl;
import org.jolsrd.lab.baseline.internal.AggregateControl;
import org.jolsrd.lab.baseline.internal.MinstrelHt;
import org.jolsrd.lab.radio.Airtime;
import org.jolsrd.lab.radio.Channel;
import org.jolsrd.lab.radio.internal.HtPhy;
import org.jolsrd.lab.radio.internal.Phy;
import org.jolsrd.rate.hook.Card;
import org.jolsrd.rate.hook.Order;
import org.jolsrd.rate.hook.Report;
import org.jspecify.annotations.Nullable;

/**
 * Carries the nodes' frames, shares the airtime among those who hear each other, and is their hook.
 */
final class Air implements VirtualNode.Medium {
  private static final long REPORT_NANOS = 200 * MILLISECOND;

  /** ETT measures idle links with a pair of frames; its authors did so only once a minute. */
  private static final long PACKET_PAIR_NANOS = SECOND;

  private static final double SENSED_DB = 0;
  private static final int IP_AND_UDP_BYTES = 28;

  final List<VirtualNode> nodes = new ArrayList<>();

  private final Timeline timeline;
  private final Method method;
  private final Phy phy;
  private final Card card;
  private final RandomGenerator random;

  /** By sender, then by receiver. */
  private final List<Map<Integer, AirLink>> links = new ArrayList<>();

  private final int[][] sensing;
  private final long[] busyUntilNanos;

  Air(
      List<Map<Integer, Channel>> channels,
      Method method,
      Timeline timeline,
      RandomGenerator random) {
    this.timeline = timeline;
    this.method = method;
    this.random = random;
    busyUntilNanos = new long[channels.size()];
    sensing = new int[channels.size()][0];
    phy = channels.stream().flatMap(each -> each.values().stream()).findAny().orElseThrow().phy();
    card = phy.card(method.driver() == null);
    for (Map<Integer, Channel> outgoing : channels) {
      Map<Integer, AirLink> own = new LinkedHashMap<>();
      outgoing.forEach((to, channel) -> own.put(to, newLink(to, channel)));
      links.add(own);
      nodes.add(new VirtualNode(nodes.size(), timeline, this));
    }
    timeline.every(REPORT_NANOS, () -> nodes.forEach(this::beat));
  }

  private AirLink newLink(int to, Channel channel) {
    BiFunction<Channel, RandomGenerator, RateControl> maker = method.driver();
    RateControl driver = maker == null ? null : maker.apply(channel, random);
    if (phy instanceof HtPhy ht) {
      AggregateControl kernel =
          driver == null ? new MinstrelHt(ht, random) : (AggregateControl) driver;
      return new AggregateLink(to, channel, ht, kernel, driver == null);
    }
    return new FrameLink(to, channel, driver);
  }

  @Nullable AirLink link(int from, int to) {
    return links.get(from).get(to);
  }

  long freeNanos(int node) {
    return Math.max(timeline.nowNanos(), busyUntilNanos[node]);
  }

  /** Sends a frame as soon after a time as the sender finds the air free; returns when it ends. */
  long send(int from, AirLink link, long earliestNanos, int bytes) {
    return occupy(from, link.send(Math.max(earliestNanos, freeNanos(from)), bytes, random));
  }

  private long occupy(int sender, long endNanos) {
    busyUntilNanos[sender] = endNanos;
    for (int other : sensing[sender]) {
      busyUntilNanos[other] = Math.max(busyUntilNanos[other], endNanos);
    }
    return endNanos;
  }

  @Override
  public void broadcast(VirtualNode from, ByteBuffer packet) {
    broadcast(
        from.index(),
        0,
        packet.remaining() + IP_AND_UDP_BYTES,
        to -> to.receive(from.index(), packet));
  }

  private void broadcast(int from, int rate, int bytes, Consumer<VirtualNode> arrival) {
    long startNanos = freeNanos(from);
    long endNanos =
        occupy(
            from, startNanos + (long) (1000 * (phy.accessMicros(0) + phy.airMicros(rate, bytes))));
    for (AirLink link : links.get(from).values()) {
      if (link.channel.arrives(startNanos, rate, bytes, random)) {
        timeline.at(endNanos, () -> arrival.accept(nodes.get(link.to)));
      }
    }
  }

  @Override
  public void order(VirtualNode from, Order order) {
    int sender = from.index();
    if (order instanceof Order.SetRate set) {
      requireNonNull(link(sender, VirtualNode.index(set.mac())))
          .push(timeline.nowNanos(), set.plan());
    } else if (order instanceof Order.Release release) {
      requireNonNull(link(sender, VirtualNode.index(release.mac()))).release();
    } else if (order instanceof Order.SendProbe probe) {
      int rate = phy.rates().indexOf(probe.rate());
      for (int i = 0; i < probe.count(); i++) {
        if (probe.mac() == null) {
          broadcast(
              sender,
              rate,
              Airtime.FULL_BYTES,
              to ->
                  report(
                      to,
                      new Report.ProbeHeard(VirtualNode.mac(sender), probe.rate(), probe.seqno())));
        } else {
          occupy(
              sender,
              requireNonNull(link(sender, VirtualNode.index(probe.mac())))
                  .probe(freeNanos(sender), rate, random));
        }
      }
    }
  }

  private void beat(VirtualNode node) {
    int index = node.index();
    long nowNanos = timeline.nowNanos();
    sensing[index] =
        links.get(index).values().stream()
            .filter(link -> link.channel.meanDb(nowNanos) >= SENSED_DB)
            .mapToInt(link -> link.to)
            .toArray();
    if (method.driver() != null && !method.reportsDriver()) {
      return;
    }
    report(
        node,
        new Report.Radio(
            method.driver() == null ? Report.Control.STATION : Report.Control.NONE, true, card));
    for (AirLink link : links.get(index).values()) {
      if (link.listen(nowNanos, requireNonNull(link(link.to, index)).channel, random)) {
        report(node, link.report(nowNanos));
        if (method.reportsDriver()
            && link instanceof FrameLink
            && nowNanos - link.lastSentNanos > PACKET_PAIR_NANOS
            && link.channel.meanDb(nowNanos) >= SENSED_DB) {
          send(index, link, send(index, link, 0, Airtime.FULL_BYTES), Airtime.FULL_BYTES);
        }
      }
    }
  }

  private void report(VirtualNode node, Report report) {
    node.drive(
        running -> running.radios().onReport(timeline.nowNanos(), VirtualNode.INTERFACE, report));
  }
}
