package org.jolsrd.daemon.control;

import static org.jolsrd.olsr.Nanos.SECOND;

import com.google.common.primitives.Ints;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Consumer;
import org.jolsrd.daemon.io.Exchange;
import org.jolsrd.daemon.io.Loop;
import org.jolsrd.daemon.plugin.PluginHost;
import org.jolsrd.daemon.status.Status;
import org.jolsrd.daemon.status.internal.QueryException;
import org.jolsrd.daemon.status.internal.StatusQueries;
import org.jolsrd.daemon.util.Json;
import org.jolsrd.daemon.util.Log;
import org.jolsrd.daemon.util.Text;
import org.jolsrd.olsr.RouterSnapshot.LinkState;
import org.jolsrd.olsr.net.MacAddress;
import org.jolsrd.rate.internal.Tally;
import org.jolsrd.rate.internal.Trial;
import org.jolsrd.rate.internal.Trial.Round;
import org.jolsrd.rate.internal.Trial.Side;
import org.jolsrd.rate.internal.TrialException;

/**
 * Tells a client how its trial goes, and ends the trial if the client goes. A document with "round"
 * follows each round, and the last has "sides" or "error". For the routing loop.
 */
final class TrialSession {
  /** Only a write shows that a client has gone, so an empty document goes out this often. */
  private static final long BEAT_NANOS = SECOND / 2;

  private final Exchange exchange;
  private final Loop.Alarm beat;
  private final LinkState link;
  private final Trial trial;
  private int roundsTold;

  private TrialSession(Exchange exchange, Loop loop, LinkState link, Trial trial) {
    this.exchange = exchange;
    this.link = link;
    this.trial = trial;
    beat = loop.alarm(this::onBeat);
  }

  /** The argument is the seconds, then a neighbour. Not for the routing loop. */
  static void start(PluginHost host, Exchange exchange, String argument) throws QueryException {
    String[] words = argument.split(" ", 2);
    Integer seconds = Ints.tryParse(words[0]);
    if (seconds == null || words.length < 2) {
      throw new QueryException("trial takes a number of seconds and a neighbour");
    }
    Status status = host.status().get();
    LinkState link = StatusQueries.radioLink(status, words[1]);
    MacAddress mac = StatusQueries.mac(status, link);
    host.tell(
        routing -> {
          try {
            Trial trial =
                routing.radios().startTrial(Loop.nowNanos(), link.interfaceName(), mac, seconds);
            new TrialSession(exchange, host.routingLoop(), link, trial).begin();
          } catch (TrialException e) {
            exchange.answer(error(e));
          }
        });
  }

  private void begin() {
    Log.info(
        "{}: a trial gives the link to {} to the kernel in turns, for {} s",
        link.interfaceName(),
        link.remote(),
        trial.seconds());
    exchange.stream(line(this::heading));
    beat.ringWithin(BEAT_NANOS);
  }

  private void onBeat() {
    long nowNanos = Loop.nowNanos();
    List<Round> finished = trial.finishedRounds(nowNanos);
    for (Round round : finished.subList(roundsTold, finished.size())) {
      roundsTold++;
      exchange.stream(line(json -> round(json.put("round", roundsTold), round)));
    }
    if (!exchange.stream("{}\n")) {
      trial.abort(nowNanos, "its client went");
    }
    if (trial.isRunning(nowNanos)) {
      beat.ringWithin(BEAT_NANOS);
      return;
    }
    try {
      List<Round> rounds = trial.result();
      Log.info("{}: the trial of the link to {} is over", link.interfaceName(), link.remote());
      exchange.answer(line(json -> result(json, rounds)));
    } catch (TrialException e) {
      Log.info(
          "{}: link to {}: {}",
          link.interfaceName(),
          link.remote(),
          String.valueOf(e.getMessage()));
      exchange.answer(error(e));
    }
  }

  private void heading(Json json) {
    json.put("interface", link.interfaceName())
        .put("remote", link.remote())
        .put("seconds", trial.seconds());
  }

  private static void round(Json json, Round round) {
    json.put("jolsrd_mbps", round.ours().mbps(), 2)
        .put("kernel_mbps", round.kernel().mbps(), 2)
        .put("counted", round.hasTraffic());
  }

  private void result(Json json, List<Round> rounds) {
    double kernelMbps = Trial.total(rounds, Side.KERNEL).mbps();
    heading(json);
    if (kernelMbps == 0) {
      json.put("ratio", null);
    } else {
      json.put("ratio", Trial.total(rounds, Side.JOLSRD).mbps() / kernelMbps, 3);
    }
    json.put("rounds_counted", rounds.size())
        .put(
            "rounds_ahead",
            rounds.stream().filter(round -> round.ours().mbps() > round.kernel().mbps()).count())
        .name("sides")
        .objects(List.of(Side.values()), side -> side(json, rounds, side));
  }

  private static void side(Json json, List<Round> rounds, Side side) {
    Tally total = Trial.total(rounds, side);
    DoubleSummaryStatistics turns =
        rounds.stream().mapToDouble(round -> round.of(side).mbps()).summaryStatistics();
    json.put("steering", Text.lower(side))
        .put("mbps", total.mbps(), 2)
        .put("lowest_mbps", turns.getMin(), 2)
        .put("highest_mbps", turns.getMax(), 2)
        .put("measured_seconds", (double) total.nanos() / SECOND, 1)
        .put("attempts", total.counts().attempts())
        .put("acks", total.counts().acks())
        .put("delivery", total.counts().delivery(), 3)
        .name("rates")
        .objects(
            total.rates(),
            each ->
                json.put("rate_mbps", each.getKey().mbps())
                    .put("rate_name", each.getKey().isLegacy() ? null : each.getKey())
                    .put("attempts", each.getValue().attempts())
                    .put("acks", each.getValue().acks()));
  }

  private static String line(Consumer<Json> members) {
    Json json = new Json(false);
    return json.object(() -> members.accept(json)) + "\n";
  }

  private static String error(TrialException cause) {
    return new QueryException(String.valueOf(cause.getMessage())).json() + "\n";
  }
}
