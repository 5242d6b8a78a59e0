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
import org.jolsrd.lab.radio.PdrTable;
import org.jolsrd.lab.radio.RetryChain;
import org.jolsrd.lqe.Counts;
import org.jolsrd.lqe.Rate;
import org.jolsrd.lqe.RateTable;
import org.jolsrd.olsr.net.MacAddress;
import org.jolsrd.rate.hook.Order;
import org.jolsrd.rate.hook.RatePlan;
import org.jolsrd.rate.hook.Report;

/**
 * Makes a segment behave like a radio channel, and serves each host's hook socket. SNR and the
 * pushed rates set real packet loss; the data frames that really pass are counted against those
 * rates. Airtime is not modelled.
 */
public final class EmulatedRadio implements Closeable {
  private static final int NOISE_DBM = -95;
  private static final Rate BASIC_RATE = RateTable.RATES.get(0);
  private static final RatePlan UNSTEERED = new RatePlan(BASIC_RATE, 3, List.of(), List.of());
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
    final Map<Rate, Counts> counts = new TreeMap<>();
    double snrDb = Double.NEGATIVE_INFINITY;
    RatePlan plan = UNSTEERED;
    long leaseEndNanos;
    long frames;

    Direction(Host from, Host to) {
      this.from = from;
      this.to = to;
    }
  }

  private final Segment segment;
  private final PdrTable truth = PdrTable.awgn();
  private final RandomGenerator random = new SplittableRandom(1);
  private final List<Direction> directions = new ArrayList<>();
  private final Map<Host, HookServer> hooks = new HashMap<>();
  private final Set<Host> frozen = new HashSet<>();
  private final ScheduledExecutorService clock = Executors.newSingleThreadScheduledExecutor();
  private boolean closed;

  private EmulatedRadio(Segment segment) {
    this.segment = segment;
  }

  /** Starts with every host out of range of every other. */
  @SuppressWarnings("FutureReturnValueIgnored") // step() reports its own failure.
  public static EmulatedRadio start(Segment segment, List<Host> hosts) throws IOException {
    EmulatedRadio radio = segment.testbed.own(new EmulatedRadio(segment));
    for (Host from : hosts) {
      hosts.stream()
          .filter(to -> to != from)
          .forEach(to -> radio.directions.add(new Direction(from, to)));
      radio.setHook(from, HookState.RUNNING);
    }
    radio.applyLosses();
    radio.clock.scheduleWithFixedDelay(radio::step, 0, 250, TimeUnit.MILLISECONDS);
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
    return direction(from, to).plan.rate();
  }

  /** What the sender's hook reports. */
  public synchronized Map<Rate, Counts> counts(Host from, Host to) {
    return Map.copyOf(direction(from, to).counts);
  }

  /** The share of broadcasts lost; they go at the basic rate, once. */
  public synchronized double broadcastLoss(Host from, Host to) {
    return 1 - truth.delivery(BASIC_RATE, direction(from, to).snrDb);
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
    }
  }

  private void transmit(Direction link, long framesSent) {
    RetryChain chain = new RetryChain(link.plan);
    for (link.frames = Math.max(link.frames, framesSent - MAX_FRAMES_PER_STEP);
        link.frames < framesSent;
        link.frames++) {
      for (int index : chain.attempts(link.frames)) {
        Rate rate = RateTable.RATES.get(index);
        boolean acked = random.nextDouble() < truth.delivery(rate, link.snrDb);
        link.counts.merge(rate, new Counts(1, acked ? 1 : 0), Counts::plus);
        if (acked) {
          break;
        }
      }
    }
    if (System.nanoTime() - link.leaseEndNanos > 0) {
      link.plan = UNSTEERED;
    }
  }

  private void serve(Host host, HookServer hook) throws IOException {
    List<Order> orders = hook.poll();
    hook.send(new Report.Radio(Report.Control.STATION, false));
    for (Direction link : directions) {
      if (link.from != host || broadcastLoss(link.to, host) > 0.99) {
        continue;
      }
      MacAddress mac = segment.mac(link.to);
      for (Order order : orders) {
        if (order instanceof Order.SetRate set && set.mac().equals(mac)) {
          link.plan = set.plan();
          link.leaseEndNanos = System.nanoTime() + LEASE_NANOS;
        }
      }
      int signalDbm = (int) Math.min(0, NOISE_DBM + Math.round(direction(link.to, host).snrDb));
      hook.send(
          new Report.Station(mac, signalDbm, NOISE_DBM, RateTable.RATES, link.counts, null, null));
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
                        IntStream.of(new RetryChain(link.plan).attempts(0))
                            .mapToObj(RateTable.RATES::get)
                            .mapToDouble(rate -> 1 - truth.delivery(rate, link.snrDb))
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
