package org.jolsrd.rate;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jolsrd.lqe.Rate;
import org.jolsrd.rate.hook.RatePlan;

/**
 * Finds how a single frame should go on when it fails. One that collided is best sent again as it
 * was, and one in a fade at a slower rate. The sender cannot tell which it was, so whole chains are
 * compared over the fades and collisions that the map expects.
 */
final class FallbackChooser {
  private static final int MAX_TRIES = 3;
  private static final int FALLBACK_TRIES = 2;

  /** Giving up early saves airtime, but the layers above pay: each time costs so many frames. */
  private static final double DROP_FRAMES = 1.5;

  /** The spread of a receiver's own curve. What a map has beyond it is fading. */
  private static final double STILL_SPREAD_DB = 0.35;

  /** Equally likely fades, as quantiles of the logistic distribution. */
  private static final double[] FADES =
      IntStream.range(0, 12).mapToDouble(i -> logit((i + 0.5) / 12)).toArray();

  /** Now and then the SNR is far below its reading, which even a strong link needs a chain for. */
  private static final double DEEP_FADE_DB = 8;

  private static final double DEEP_FADE_SHARE = 0.03;

  /** A rate, the time of a frame with its ACK, and its delivery in each fade, the deep one last. */
  private static final class Step {
    final Rate rate;
    final double micros;
    final double[] deliveries = new double[FADES.length + 1];

    /** How often the SNR is high enough for it. */
    final double strong;

    Step(Rate rate, Outlook outlook) {
      this.rate = rate;
      micros = FrameTime.exchangeMicros(outlook.band(), rate);
      double delivery = outlook.delivery(rate);
      double ceiling = Math.max(Math.max(0.01, delivery), outlook.fit().ceiling(rate));
      double spreads = Math.max(1, outlook.fit().spreadDb() / STILL_SPREAD_DB);
      double headroom = spreads * logit(Math.max(1e-6, Math.min(0.999, delivery / ceiling)));
      double fading = Math.sqrt(spreads * spreads - 1);
      for (int fade = 0; fade < FADES.length; fade++) {
        deliveries[fade] = ceiling / (1 + Math.exp(-headroom - fading * FADES[fade]));
      }
      deliveries[FADES.length] = outlook.deliveryInFade(rate, DEEP_FADE_DB);
      strong = (delivery + deliveries[FADES.length]) / 2 / ceiling;
    }
  }

  private final Outlook outlook;
  private final Step first;
  private int bestTries = MAX_TRIES;
  private List<Step> best = List.of();
  private double bestFrames = Double.NEGATIVE_INFINITY;

  private FallbackChooser(Outlook outlook, Rate rate) {
    this.outlook = outlook;
    first = new Step(rate, outlook);
  }

  /**
   * A plan with at least five attempts, that samples nothing.
   *
   * @param slower the rates below the first, slowest first; not empty
   * @param toSlowest whether the chain must end at the slowest rate
   */
  static RatePlan plan(Rate rate, List<Rate> slower, Outlook outlook, boolean toSlowest) {
    FallbackChooser chooser = new FallbackChooser(outlook, rate);
    List<Step> ladder = chooser.ladder(slower);
    for (int last = toSlowest ? ladder.size() - 1 : 0; last < ladder.size(); last++) {
      chooser.weigh(MAX_TRIES, List.of(ladder.get(last)));
      for (int second = 0; second <= last; second++) {
        for (int tries = 1; tries <= MAX_TRIES; tries++) {
          chooser.weigh(tries, List.of(ladder.get(second), ladder.get(last)));
        }
      }
    }
    return new RatePlan(
        rate, chooser.bestTries, chooser.best.stream().map(step -> step.rate).toList(), List.of());
  }

  /** The first rate, those that are sturdier than all faster ones, and the slowest. */
  private List<Step> ladder(List<Rate> slower) {
    List<Step> ladder = new ArrayList<>(List.of(first));
    for (Rate rate : Lists.reverse(slower.subList(1, slower.size()))) {
      double sturdiest = ladder.get(ladder.size() - 1).strong;
      if (sturdiest > 0.99) {
        break;
      }
      Step step = new Step(rate, outlook);
      if (step.strong > sturdiest) {
        ladder.add(step);
      }
    }
    ladder.add(new Step(slower.get(0), outlook));
    return ladder;
  }

  /** A fade outlasts a chain, while each attempt may collide anew. */
  private void weigh(int tries, List<Step> fallback) {
    int attempts = tries + FALLBACK_TRIES * fallback.size();
    double frames = 0;
    for (int fade = 0; fade <= FADES.length; fade++) {
      double micros = 0;
      double reached = 1;
      for (int retry = 0; retry < attempts; retry++) {
        Step step = retry < tries ? first : fallback.get((retry - tries) / FALLBACK_TRIES);
        micros += reached * (FrameTime.accessMicros(outlook.band(), retry) + step.micros);
        reached *= 1 - step.deliveries[fade];
      }
      double share = fade < FADES.length ? (1 - DEEP_FADE_SHARE) / FADES.length : DEEP_FADE_SHARE;
      frames += share * (1 - reached - DROP_FRAMES * reached) / micros;
    }
    if (frames > bestFrames) {
      bestFrames = frames;
      bestTries = tries;
      best = fallback;
    }
  }

  private static double logit(double share) {
    return Math.log(share / (1 - share));
  }
}
