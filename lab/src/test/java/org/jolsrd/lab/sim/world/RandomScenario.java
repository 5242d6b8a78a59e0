package org.jolsrd.lab.sim.world;

import static org.jolsrd.lab.sim.world.Event.Kind.ANNOUNCE;
import static org.jolsrd.lab.sim.world.Event.Kind.CUT;
import static org.jolsrd.lab.sim.world.Event.Kind.FILL_DISK;
import static org.jolsrd.lab.sim.world.Event.Kind.FREEZE;
import static org.jolsrd.lab.sim.world.Event.Kind.KILL;
import static org.jolsrd.lab.sim.world.Event.Kind.MEND;
import static org.jolsrd.lab.sim.world.Event.Kind.ONE_WAY;
import static org.jolsrd.lab.sim.world.Event.Kind.PARTITION;
import static org.jolsrd.lab.sim.world.Event.Kind.POWER_CUT;
import static org.jolsrd.lab.sim.world.Event.Kind.RENUMBER;
import static org.jolsrd.lab.sim.world.Event.Kind.RESTART;
import static org.jolsrd.lab.sim.world.Event.Kind.START;
import static org.jolsrd.lab.sim.world.Event.Kind.STOP;
import static org.jolsrd.lab.sim.world.Event.Kind.SUSPEND;
import static org.jolsrd.lab.sim.world.Event.Kind.TAKE_ALIAS;
import static org.jolsrd.lab.sim.world.Event.Kind.WITHDRAW;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jolsrd.lab.sim.world.Scenario.Daemon;
import org.jolsrd.lab.sim.world.Scenario.Link;
import org.jolsrd.lab.sim.world.Scenario.Loss;
import org.jolsrd.olsr.net.Family;

/** Draws a scenario from a seed: a few short stories that overlap in time. */
final class RandomScenario {
  private final SplittableRandom random;
  private final int size;
  private final List<Link> links = new ArrayList<>();
  private final List<Event> events = new ArrayList<>();
  private long atMillis;

  private RandomScenario(long seed) {
    random = new SplittableRandom(seed);
    // Most faults show in a small mesh, which costs far less to run.
    size = 5 + (int) (36 * Math.pow(random.nextDouble(), 5));
  }

  static Scenario of(long seed) {
    return new RandomScenario(seed).draw(seed);
  }

  private Scenario draw(long seed) {
    Loss loss = pick(Loss.NONE, Loss.NONE, Loss.NONE, Loss.NONE, Loss.STEADY, Loss.BURSTY);
    Daemon other =
        random.nextInt(3) > 0 ? Daemon.REPAIRING : pick(Daemon.FILTERING, Daemon.LIKE_OLSRD);
    List<Daemon> daemons =
        IntStream.range(0, size)
            .mapToObj(node -> random.nextInt(3) == 0 ? other : Daemon.REPAIRING)
            .toList();
    drawLinks(loss);
    for (int stories = random.nextInt(2, 7); stories > 0; stories--) {
      atMillis = random.nextInt(30_000);
      drawStory();
    }
    events.sort(Comparator.comparingLong(Event::atMillis));
    boolean slowTimers = random.nextInt(8) == 0;
    // The shorter validity only makes a run cheaper. Lossy links without repair need the default.
    boolean needsRepeats = loss != Loss.NONE && other != Daemon.REPAIRING;
    return new Scenario(
        seed,
        pick(Family.IPV4, Family.IPV4, Family.IPV6),
        random.nextInt(4) == 0,
        loss,
        slowTimers || needsRepeats ? 300 : pick(120, 300),
        slowTimers,
        daemons,
        List.copyOf(links),
        List.copyOf(events));
  }

  private void drawLinks(Loss loss) {
    int[] interfaces = IntStream.range(0, size).map(node -> pick(1, 1, 2, 3)).toArray();
    Set<Link> drawn = new HashSet<>();
    for (int i = 1, count = size + random.nextInt(size); i < count; i++) {
      // First a tree, so that the mesh is whole.
      int b = i < size ? i : random.nextInt(1, size);
      int a = random.nextInt(Math.max(0, b - 4), b);
      Link link = new Link(a, random.nextInt(interfaces[a]), b, random.nextInt(interfaces[b]), 1);
      if (drawn.add(link)) {
        double delivery = loss != Loss.NONE && random.nextBoolean() ? random.nextDouble(0.7, 1) : 1;
        links.add(new Link(a, link.interfaceA(), b, link.interfaceB(), delivery));
      }
    }
  }

  private void drawStory() {
    int node = random.nextInt(size);
    switch (random.nextInt(9)) {
      case 0, 1 -> networksTakeTurns(node);
      case 2 -> {
        int spare = random.nextInt(Names.SPARE_ADDRESSES);
        then(TAKE_ALIAS, node, spare);
        then(TAKE_ALIAS, random.nextInt(size), spare);
      }
      case 3 -> {
        int link = random.nextInt(links.size());
        then(pick(CUT, ONE_WAY), link, random.nextInt(2));
        mostly(MEND, link);
      }
      case 4 -> {
        then(PARTITION, random.nextInt(1, size), 0);
        atMillis += pick(0, 0, 30_000, random.nextInt(300_000));
        mostly(PARTITION, 0);
      }
      case 5 -> goesAway(node);
      case 6 -> restartsTwice(node);
      case 7 -> then(pick(FREEZE, SUSPEND), node, random.nextInt(1, pick(20, 301)));
      default -> {
        if (random.nextBoolean()) {
          then(RENUMBER, node, 0);
        } else {
          events.add(new Event(-Trial.WARM_UP_MILLIS, POWER_CUT, node, 0));
          atMillis += random.nextInt(30_000);
          then(START, node, 0);
        }
      }
    }
  }

  private void networksTakeTurns(int node) {
    int network = pick(Names.DEFAULT_ROUTE, Names.DEFAULT_ROUTE, 1, Names.MANY_NETWORKS);
    events.add(new Event(-Trial.WARM_UP_MILLIS, ANNOUNCE, node, network));
    if (random.nextBoolean()) {
      events.add(new Event(-Trial.WARM_UP_MILLIS, ANNOUNCE, random.nextInt(size), network));
    }
    for (int turn = 0, turns = random.nextInt(1, 5); turn < turns; turn++) {
      then(turn % 2 == 0 ? WITHDRAW : ANNOUNCE, node, network);
    }
    if (random.nextBoolean()) {
      then(ANNOUNCE, node, random.nextInt(1, Names.MANY_NETWORKS));
    }
  }

  private void goesAway(int node) {
    then(pick(KILL, KILL, POWER_CUT, STOP), node, 0);
    switch (random.nextInt(4)) {
      case 0 -> then(RENUMBER, node, 0);
      case 1 -> then(pick(ANNOUNCE, WITHDRAW), pick(node, random.nextInt(size)), random.nextInt(2));
      default -> {}
    }
    mostly(START, node);
  }

  private void restartsTwice(int node) {
    int link = random.nextInt(links.size());
    if (random.nextBoolean()) {
      events.add(new Event(-Trial.WARM_UP_MILLIS, CUT, link, 0));
      then(FILL_DISK, links.get(link).a(), 0);
      then(RESTART, links.get(link).a(), 0);
      then(MEND, link, 0);
      then(RESTART, links.get(link).a(), 0);
    } else {
      then(RESTART, node, 0);
      mostly(RESTART, node);
    }
  }

  private void mostly(Event.Kind kind, int subject) {
    if (random.nextInt(4) > 0) {
      then(kind, subject, 0);
    }
  }

  private void then(Event.Kind kind, int subject, int argument) {
    atMillis += random.nextInt(pick(500, 4000, 15_000));
    events.add(new Event(atMillis, kind, subject, argument));
  }

  @SafeVarargs
  private <T> T pick(T... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
