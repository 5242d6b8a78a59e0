package org.jolsrd.rate;

import static java.util.stream.Collectors.joining;
import static org.jolsrd.olsr.Nanos.SECOND;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import org.jolsrd.lqe.Counts;
import org.jolsrd.lqe.Rate;
import org.jolsrd.lqe.Remedy;
import org.jolsrd.lqe.Transmission;
import org.jolsrd.olsr.net.MacAddress;
import org.jolsrd.olsr.wire.MalformedException;
import org.jolsrd.rate.RadioSettings.Method;
import org.jolsrd.rate.RadioSettings.Steering;
import org.jolsrd.rate.hook.HookCodec;
import org.jolsrd.rate.hook.Order;
import org.jolsrd.rate.hook.RatePlan;

/** A controller with one station, fed with a hook's lines five times a second. */
final class MadeUpRadio {
  static final MacAddress MAC = MacAddress.parse("02:00:00:00:00:02");
  static final String OFDM = "rates=6000,9000,12000,18000,24000,36000,48000,54000";
  static final String HT40 = OFDM + " supports=HT20-MCS15-SGI,HT40-MCS15-SGI";
  static final String VHT80 = OFDM + " supports=VHT20-MCS9x2,VHT40-MCS9x2,VHT80-MCS9x2-SGI";
  static final String MODULE = "control=station probes=yes mhz=5180 width=80 release=yes";

  final List<Order> orders = new ArrayList<>();
  final RadioController controller;
  boolean neighbor = true;
  int subframesPerSend = 20;
  long now;

  private final String radio;
  private final Map<Rate, Counts> counts = new TreeMap<>();

  MadeUpRadio(String radio) {
    this(radio, Steering.AUTO, Method.SNR_MAP, 0);
  }

  MadeUpRadio(String radio, Steering steering, Method method, int bootstrapSeconds) {
    this.radio = radio;
    controller =
        new RadioController(
            new RadioSettings(steering, method, Remedy.KEPT, 0.1, 0.2, bootstrapSeconds),
            unused -> neighbor,
            orders::add);
  }

  void line(String text) {
    try {
      controller.onReport(now, HookCodec.readReport(text));
    } catch (MalformedException e) {
      throw new AssertionError(text, e);
    }
  }

  void report(String keys) {
    now += SECOND / 5;
    line("radio " + radio);
    line("station " + MAC + " " + keys);
  }

  void report(int snrDb, String keys) {
    report("signal=" + (snrDb - 95) + " " + keys);
  }

  /** Sends traffic by the plans for so many seconds, over a link that delivers as given. */
  void run(int seconds, int snrDb, String keys, ToDoubleFunction<Rate> truth) {
    report(snrDb, keys);
    for (int i = 0; i < 5 * seconds; i++) {
      RatePlan plan = plan();
      Map<Rate, Counts> before = Map.copyOf(counts);
      plan.adjacent().forEach(rate -> send(rate, 2, truth));
      // Only an aggregate that is lost whole goes on to a fallback.
      boolean lost = send(plan.rate(), 1000, truth);
      for (Rate rate : plan.fallback()) {
        lost = lost && send(rate, 1000, truth);
      }
      report(snrDb, keys + " tx=" + items(true, Map.of()) + " mcs=" + items(false, before));
    }
  }

  private boolean send(Rate rate, int frames, ToDoubleFunction<Rate> truth) {
    long acks = Math.round(frames * truth.applyAsDouble(rate));
    counts.merge(rate, new Counts(frames, acks), Counts::plus);
    return acks == 0;
  }

  private String items(boolean legacy, Map<Rate, Counts> unchanged) {
    return counts.keySet().stream()
        .filter(rate -> rate.isLegacy() == legacy && !counts.get(rate).equals(unchanged.get(rate)))
        .map(
            rate ->
                (legacy ? String.valueOf(rate.kbps()) : rate.toString())
                    + (":" + counts.get(rate).attempts() + ":" + counts.get(rate).acks())
                    + (legacy ? "" : ":" + counts.get(rate).attempts() / subframesPerSend))
        .collect(joining(","));
  }

  <T extends Order> List<T> sent(Class<T> kind) {
    return orders.stream().filter(kind::isInstance).map(kind::cast).toList();
  }

  RatePlan plan() {
    List<Order.SetRate> plans = sent(Order.SetRate.class);
    return plans.get(plans.size() - 1).plan();
  }

  RadioLink link() {
    return controller.link(now, MAC);
  }

  Transmission transmission() {
    return link().transmission();
  }
}
