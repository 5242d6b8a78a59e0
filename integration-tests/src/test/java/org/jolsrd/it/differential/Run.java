package org.jolsrd.it.differential;

import static java.time.Duration.ofMillis;
import static java.util.stream.Collectors.toSet;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Semaphore;
import org.jolsrd.it.differential.Observer.Pair;
import org.jolsrd.it.differential.Observer.Way;
import org.jolsrd.lab.netns.StockOlsrd;
import org.jolsrd.lab.netns.Testbed;
import org.jolsrd.lab.netns.Wait;

/** Plays a plan once on real daemons. */
final class Run {
  /** Episode 0 is the start. The log has each route change, and what the daemons printed. */
  record Result(List<Episode> episodes, String log) {}

  private static final int SLOWEST_INTERVAL_SECONDS = 30;

  /** Time for a link to come up, and for the 40 s in which either daemon then keeps it dear. */
  private static final int SETTLE_SECONDS = 55;

  /** An episode goes on while a pair is unreachable, for this long after its event at most. */
  private static final int LIMIT_SECONDS = 90;

  /** Building a mesh takes CPU that the meshes that already run must not miss. */
  private static final Semaphore BUILDERS = new Semaphore(3, true);

  private final LiveMesh mesh;
  private final Observer observer;
  private final List<Episode> episodes = new ArrayList<>();
  private final StringBuilder log = new StringBuilder();
  private long startNanos = System.nanoTime();

  private Run(LiveMesh mesh) {
    this.mesh = mesh;
    observer = new Observer(mesh, this::note);
  }

  /**
   * @param phase from 0 to 1, the share of the slowest interval by which the first event is put
   *     off. Without it, all runs would meet the periodic messages at much the same point.
   */
  static Result play(Plan plan, StockOlsrd stock, boolean allStock, double phase)
      throws IOException {
    try (Testbed testbed = new Testbed()) {
      try {
        Run run = new Run(build(plan, testbed, stock, allStock));
        run.playAll(phase);
        return new Result(run.episodes, run.log + testbed.logs());
      } catch (IOException e) {
        throw new IOException(e.getMessage() + "\n" + testbed.logs(), e);
      }
    }
  }

  private static LiveMesh build(Plan plan, Testbed testbed, StockOlsrd stock, boolean allStock)
      throws IOException {
    BUILDERS.acquireUninterruptibly();
    try {
      LiveMesh mesh = new LiveMesh(plan, testbed, stock, allStock);
      mesh.startAll();
      return mesh;
    } finally {
      BUILDERS.release();
    }
  }

  private void playAll(double phase) throws IOException {
    episodes.add(new Episode(Set.of(), 0));
    settle();
    if (!mesh.plan.events().isEmpty()) {
      Wait.pause(ofMillis(Math.round(phase * SLOWEST_INTERVAL_SECONDS * 1000)));
    }
    for (Event event : mesh.plan.events()) {
      episodes.add(
          new Episode(
              observer.look().entrySet().stream()
                  .filter(way -> event.touches(way.getValue().hops()))
                  .map(Map.Entry::getKey)
                  .collect(toSet()),
              event.seconds()));
      startNanos = System.nanoTime();
      note(event + " begins");
      event.begin(mesh);
      watch(event.seconds(), event.seconds());
      event.end(mesh);
      note(event + " is over");
      settle();
    }
  }

  private void settle() throws IOException {
    watch(seconds() + SETTLE_SECONDS, seconds() + LIMIT_SECONDS);
    if (!mesh.dead().isEmpty()) {
      throw new IOException("jolsrd has ended on the nodes " + mesh.dead());
    }
  }

  /** Records outages until the first time, and on until the second while there are any. */
  private void watch(double atLeastUntil, double atMostUntil) throws IOException {
    Episode episode = episodes.get(episodes.size() - 1);
    observer.onMeshChanged();
    boolean whole = false;
    for (double from = seconds(); from < (whole ? atLeastUntil : atMostUntil); ) {
      Map<Pair, Way> ways = observer.look();
      Wait.pause(ofMillis(250));
      double to = seconds();
      whole = true;
      for (Map.Entry<Pair, Way> way : ways.entrySet()) {
        if (way.getValue().fault() != null) {
          whole = false;
          episode.add(way.getKey(), new Episode.Outage(from, to, way.getValue().fault()));
        }
      }
      from = to;
    }
  }

  private double seconds() {
    return (System.nanoTime() - startNanos) / 1e9;
  }

  private void note(String text) {
    log.append("%d %5.1f %s%n".formatted(episodes.size() - 1, seconds(), text));
  }
}
