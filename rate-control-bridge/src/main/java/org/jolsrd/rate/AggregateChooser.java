package org.jolsrd.rate;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.List;
import org.jolsrd.lqe.Rate;

/**
 * Finds the retry chain of HT or VHT rates that carries most. A slow fallback saves frames in a
 * fade, but shortens every aggregate, so whole chains are compared and not single rates.
 */
final class AggregateChooser {
  /** Now and then the SNR is far below its reading, which even a strong link needs a chain for. */
  private static final double DEEP_FADE_DB = 8;

  private static final double DEEP_FADE_SHARE = 0.03;

  /** The spread of a map that has no fading in it. */
  private static final double STILL_SPREAD_DB = 0.9;

  /**
   * A lost subframe also holds up the BlockAck window, and so shortens the next aggregates. The
   * first rate's share counts to a further power for that, the more so where losses are scattered.
   */
  private static final double STALL_POWER = 0.7;

  private static final double SCATTERED_STALL_POWER = 0.6;

  private static final double LEAST_GAIN = 0.002;

  /** A rate, and how often the SNR is high enough for it. */
  private record Step(Rate rate, double strong) {}

  private final Outlook outlook;

  /** The share of losses that take a whole aggregate. Only those move on to a fallback. */
  private final double fading;

  private AggregateChooser(Outlook outlook) {
    this.outlook = outlook;
    fading = Math.max(0.1, 1 - Math.pow(STILL_SPREAD_DB / outlook.fit().spreadDb(), 2));
  }

  /** The rates are slowest first; the chain has at most three, fastest first. */
  static List<Rate> chain(List<Rate> rates, Outlook outlook, int slots) {
    AggregateChooser chooser = new AggregateChooser(outlook);
    return chooser.best(chooser.ladder(rates), slots).stream().map(Step::rate).toList();
  }

  /** Fastest first, the rates that are sturdier than all faster ones. */
  private List<Step> ladder(List<Rate> rates) {
    List<Step> ladder = new ArrayList<>();
    double sturdiest = 0.05;
    for (Rate rate : Lists.reverse(rates)) {
      double delivery =
          (1 - DEEP_FADE_SHARE) * outlook.delivery(rate)
              + DEEP_FADE_SHARE * outlook.deliveryInFade(rate, DEEP_FADE_DB);
      double strong = Math.min(1, delivery / Math.max(0.01, outlook.fit().ceiling(rate)));
      if (strong > sturdiest + LEAST_GAIN) {
        ladder.add(new Step(rate, strong));
        sturdiest = strong;
      }
      if (sturdiest >= 1 - LEAST_GAIN) {
        break;
      }
    }
    return ladder.isEmpty() ? List.of(new Step(rates.get(0), 0)) : ladder;
  }

  /** Tries every chain that goes down the ladder. */
  private List<Step> best(List<Step> ladder, int slots) {
    List<Step> best = List.of(ladder.get(0));
    double bestFrames = 0;
    for (int first = 0; first < ladder.size(); first++) {
      // No chain carries more than its first rate would without a loss.
      if (1 / outlook.frameMicros(ladder.get(first).rate, 1) < bestFrames) {
        break;
      }
      for (int second = first; second < (slots > 1 ? ladder.size() : first + 1); second++) {
        int end = slots > 2 && second > first ? ladder.size() : second + 1;
        for (int third = second; third < end; third++) {
          List<Step> chain =
              second == first
                  ? List.of(ladder.get(first))
                  : third == second
                      ? List.of(ladder.get(first), ladder.get(second))
                      : List.of(ladder.get(first), ladder.get(second), ladder.get(third));
          double frames = framesPerMicro(chain);
          if (frames > bestFrames) {
            best = chain;
            bestFrames = frames;
          }
        }
      }
    }
    return best;
  }

  /** A fade outlasts a chain, so each rate serves while the SNR is too low for the one before. */
  private double framesPerMicro(List<Step> chain) {
    int subframes = outlook.subframes(chain.get(chain.size() - 1).rate);
    double stallPower = STALL_POWER + SCATTERED_STALL_POWER * (1 - fading);
    double frames = 0;
    double served = 0;
    double wastedMicros = 0;
    for (int slot = 0; slot < chain.size(); slot++) {
      Step step = chain.get(slot);
      double micros =
          FrameTime.aggregateMicros(
              outlook.band(), step.rate, subframes, Math.max(0, 2 * slot - 1));
      frames +=
          (slot == 0 ? Math.pow(step.strong, stallPower) : fading)
              * (step.strong - served)
              * outlook.fit().ceiling(step.rate)
              * subframes
              / (wastedMicros + micros);
      served = step.strong;
      wastedMicros += slot == 0 ? micros : 2 * micros;
    }
    return frames;
  }
}
