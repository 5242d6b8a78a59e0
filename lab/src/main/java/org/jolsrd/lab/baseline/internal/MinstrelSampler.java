package org.jolsrd.lab.baseline.internal;

import com.google.common.collect.Iterators;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** Picks the rates that minstrel_ht samples, from three short lists that each update fills. */
final class MinstrelSampler {
  private static final int LIST_SIZE = 5;
  private static final int SHUFFLES = 10;
  private static final double SURE = 0.95;

  /** From each group in turn, the slowest rate that is faster than the best. */
  private final Deque<MinstrelRate> steps = new ArrayDeque<>();

  /** Random rates that are faster than those in use. */
  private final Deque<MinstrelRate> jumps = new ArrayDeque<>();

  /** Random rates among those in use, which are not yet known to be sure. */
  private final Deque<MinstrelRate> slow = new ArrayDeque<>();

  private final Iterator<Deque<MinstrelRate>> turns =
      Iterators.cycle(List.of(steps, jumps, steps, jumps, steps, slow));
  private final List<List<MinstrelRate>> groups;
  private final List<Iterator<MinstrelRate>> shuffledGroups = new ArrayList<>();
  private int stepGroup;
  private int jumpGroup;

  /** Each group has its slowest rate first. */
  MinstrelSampler(List<List<MinstrelRate>> groups, RandomGenerator random) {
    this.groups = groups;
    Random shuffler = new Random(random.nextLong());
    for (List<MinstrelRate> group : groups) {
      List<MinstrelRate> order = new ArrayList<>();
      for (int i = 0; i < SHUFFLES; i++) {
        order.addAll(group);
        Collections.shuffle(order.subList(i * group.size(), order.size()), shuffler);
      }
      shuffledGroups.add(Iterators.cycle(order));
    }
  }

  /** Null if the list whose turn it is has run out. */
  @Nullable MinstrelRate next() {
    return turns.next().poll();
  }

  void refill(MinstrelRate best, MinstrelRate second, MinstrelRate surest) {
    double fastMicros =
        Math.min(best.frameMicros, Math.min(second.frameMicros, surest.frameMicros));
    double slowMicros =
        Math.max(best.frameMicros, Math.max(second.frameMicros, surest.frameMicros));
    steps.removeIf(rate -> rate.frameMicros >= fastMicros);
    jumps.removeIf(rate -> rate.frameMicros >= fastMicros);
    slow.removeIf(rate -> rate.frameMicros <= fastMicros || rate.frameMicros >= slowMicros);
    for (int misses = 0; steps.size() < LIST_SIZE && misses < groups.size(); ) {
      misses = addStep(best.frameMicros) ? 0 : misses + 1;
    }
    for (int misses = 0; jumps.size() < LIST_SIZE && misses < groups.size(); ) {
      misses = addJump(fastMicros, slowMicros) ? 0 : misses + 1;
    }
  }

  private boolean addStep(double bestMicros) {
    stepGroup = (stepGroup + 1) % groups.size();
    for (MinstrelRate rate : groups.get(stepGroup)) {
      if (rate.frameMicros < bestMicros) {
        return !steps.contains(rate) && steps.add(rate);
      }
    }
    return false;
  }

  /** A draw that is too slow for a jump may do for the slow list. */
  private boolean addJump(double fastMicros, double slowMicros) {
    jumpGroup = (jumpGroup + 1) % groups.size();
    double limitMicros = slow.size() < LIST_SIZE ? slowMicros : fastMicros;
    if (groups.get(jumpGroup).stream().allMatch(each -> each.frameMicros >= limitMicros)) {
      return false;
    }
    MinstrelRate rate;
    do {
      rate = shuffledGroups.get(jumpGroup).next();
    } while (rate.frameMicros >= limitMicros);
    if (rate.frameMicros < fastMicros) {
      return !jumps.contains(rate) && jumps.add(rate);
    }
    if (rate.probability <= SURE && !slow.contains(rate)) {
      slow.add(rate);
    }
    return false;
  }
}
