package org.jolsrd.lab.netns;

import static org.jolsrd.olsr.Nanos.SECOND;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jolsrd.daemon.util.Log;
import org.jolsrd.daemon.util.Text;
import org.jolsrd.lab.baseline.internal.PlannedChain;
import org.jolsrd.lab.radio.Airtime;
import org.jolsrd.lab.radio.PdrTable;
import org.jolsrd.lab.radio.internal.Phy;
import org.jolsrd.lab.scenario.Scenario;
import org.jolsrd.lqe.Counts;
import org.jolsrd.lqe.Rate;
import org.jolsrd.olsr.net.MacAddress;
import org.jolsrd.rate.hook.Order;
import org.jolsrd.rate.hook.Report;
import org.jolsrd.rate.hook.StationDetail;
import org.jspecify.annotations.Nullable;

/**
 * Makes a segment behave like a radio channel, and serves each host's hook socket. SNR and the
 * pushed rates set real packet loss; the data frames that really pass are counted against those
 * rates. Airtime is not modelled, and so neither are aggregates.
 */
public final class EmulatedRadio implements Closeable {
  private static final int NOISE_DBM = -95;
  private static final long STEP_NANOS = SECOND / 4;
  private static final long LEASE_NANOS = 5 * SECOND;
  private static final int MAX_FRAMES_PER_STEP = 20_000;

  /** What a host's hook does. */
  public enum HookState {
    RUNNING,
    FROZEN,
    DEAD
  }

  /** One direction between two hosts. */
  private static final class Direction {
    final Host from;
    final Host to;
    final PlannedChain chain;
    final Map<Rate, Counts> counts = new TreeMap<>();
    double snrDb = Double.NEGATIVE_INFINITY;
    long leaseEndNanos;
    long frames;

    Direction(Host from, Host to, Phy phy) {
      chain = new PlannedChain(phy);
      this.from = from;
      this.to = to;
    }
  }

  private final Segment segment;
  private final Phy phy;
  private final long startNanos = System.nanoTime();
  private final PdrTable truth = PdrTable.awgn();
  private final RandomGenerator random = new SplittableRandom(1);
  private final List<Direction> directions = new ArrayList<>();
  private final Map<Host, HookServer> hooks = new HashMap<>();
  private final Set<Host> frozen = new HashSet<>();
  private final ScheduledExecutorService clock = Executors.newSingleThreadScheduledExecutor();
  private boolean closed;

  private EmulatedRadio(Segment segment, Phy phy) {
    this.segment = segment;
    this.phy = phy;
  }

  /** Starts with 802.11b/g cards, and every host out of range of every other. */
  public static EmulatedRadio start(Segment segment, List<Host> hosts) throws IOException {
    return start(segment, hosts, null);
  }

  /** The same with 802.11n or ac cards, if they are given. */
  @SuppressWarnings("FutureReturnValueIgnored") // step() reports its own failure.
  public static EmulatedRadio start(
      Segment segment, List<Host> hosts, Scenario.@Nullable Radio cards) throws IOException {
    Phy phy = Phy.of(cards);
    EmulatedRadio radio = segment.testbed.own(new EmulatedRadio(segment, phy));
    for (Host from : hosts) {
      hosts.stream()
          .filter(to -> to != from)
          .forEach(to -> radio.directions.add(new Direction(from, to, phy)));
      radio.setHook(from, HookState.RUNNING);
    }
    radio.applyLosses();
    radio.clock.scheduleWithFixedDelay(radio::step, 0, STEP_NANOS, TimeUnit.NANOSECONDS);
    return radio;
  }

  /** The line of an Interface block that connects a daemon to this radio. */
  public static String configLine(Host host) {
    return "RadioSocket \"" + host.file("hook") + "\"";
  }

  public synchronized void setSnr(Host a, Host b, double snrDb) {
    direction(a, b).snrDb = snrDb;
    direction(b, a).snrDb = snrDb;
  }

  public synchronized void setHook(Host host, HookState state) throws IOException {
    if (state == HookState.FROZEN) {
      frozen.add(host);
    } else {
      frozen.remove(host);
    }
    if (state == HookState.DEAD && hooks.containsKey(host)) {
      hooks.remove(host).close();
    } else if (state != HookState.DEAD && !hooks.containsKey(host)) {
      hooks.put(host, new HookServer(host.file("hook")));
    }
  }

  /** The rate that frames now go at. */
  public synchronized Rate rate(Host from, Host to) {
    return phy.rates().get(direction(from, to).chain.rate());
  }

  /** What the sender's hook reports. */
  public synchronized Map<Rate, Counts> counts(Host from, Host to) {
    return Map.copyOf(direction(from, to).counts);
  }

  /** The share of broadcasts lost; they go at the basic rate, once. */
  public synchronized double broadcastLoss(Host from, Host to) {
    return loss(direction(from, to), 0);
  }

  private double loss(Direction link, int rate) {
    return 1 - truth.delivery(phy.rates().get(rate), link.snrDb - phy.costDb(rate));
  }

  private Direction direction(Host from, Host to) {
    return directions.stream()
        .filter(each -> each.from == from && each.to == to)
        .findAny()
        .orElseThrow();
  }

  private synchronized void step() {
    try {
      if (!closed) {
        BiFunction<Host, Host, Long> sent = segment.dataFrames();
        directions.forEach(each -> transmit(each, sent.apply(each.from, each.to)));
        for (Map.Entry<Host, HookServer> hook : hooks.entrySet()) {
          if (!frozen.contains(hook.getKey())) {
            serve(hook.getKey(), hook.getValue());
          }
        }
        applyLosses();
      }
    } catch (IOException e) {
      Log.warnOnce("emulated radio: {}", Text.cause(e));
    } catch (IllegalArgumentException e) {
      Log.warnOnce("emulated radio: {}", e.toString());
    }
  }

  private void transmit(Direction link, long framesSent) {
    long nowNanos = System.nanoTime() - startNanos;
    for (long left = Math.min(MAX_FRAMES_PER_STEP, framesSent - link.frames), all = left;
        left > 0;
        left--) {
      // Samples are limited by time, so the frames are spread over the step.
      long nanos = nowNanos - STEP_NANOS * left / all;
      int[] attempts = link.chain.attempts(nanos, Airtime.FULL_BYTES);
      boolean acked = false;
      int used = 0;
      for (; used < attempts.length && !acked; used++) {
        acked = random.nextDouble() >= loss(link, attempts[used]);
        link.counts.merge(
            phy.rates().get(attempts[used]), new Counts(1, acked ? 1 : 0), Counts::plus);
      }
      link.chain.onStatus(nanos, attempts, used, acked, 0);
    }
    link.frames = Math.max(link.frames, framesSent);
    if (System.nanoTime() - link.leaseEndNanos > 0) {
      link.chain.release();
    }
  }

  private void serve(Host host, HookServer hook) throws IOException {
    List<Order> orders = hook.poll();
    hook.send(new Report.Radio(Report.Control.STATION, false, phy.card(true)));
    for (Direction link : directions) {
      if (link.from != host || broadcastLoss(link.to, host) > 0.99) {
        continue;
      }
      MacAddress mac = segment.mac(link.to);
      for (Order order : orders) {
        if (order instanceof Order.SetRate set && set.mac().equals(mac)) {
          link.chain.follow(set.plan());
          link.leaseEndNanos = System.nanoTime() + LEASE_NANOS;
        } else if (order instanceof Order.Release release && release.mac().equals(mac)) {
          link.chain.release();
        }
      }
      int signalDbm = (int) Math.min(0, NOISE_DBM + Math.round(direction(link.to, host).snrDb));
      hook.send(
          new Report.Station(
              mac,
              signalDbm,
              NOISE_DBM,
              phy.rates().stream().filter(Rate::isLegacy).toList(),
              link.counts,
              null,
              null,
              StationDetail.of(phy.capabilities())));
    }
  }

  private void applyLosses() throws IOException {
    segment.setLosses(
        directions.stream()
            .map(
                link ->
                    new Segment.Loss(
                        link.from,
                        link.to,
                        broadcastLoss(link.from, link.to),
                        IntStream.of(link.chain.usual())
                            .mapToDouble(rate -> loss(link, rate))
                            .reduce(1, (a, b) -> a * b)))
            .toList());
  }

  @Override
  public synchronized void close() throws IOException {
    closed = true;
    clock.shutdown();
    for (HookServer hook : hooks.values()) {
      hook.close();
    }
  }
}
