package org.jolsrd.daemon.status;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import org.jolsrd.daemon.io.Exchange;
import org.jolsrd.daemon.util.Json;

/** Streams events to those who watch. While nobody does, none is even made. */
public final class Events {
  private final List<Exchange> watchers = new CopyOnWriteArrayList<>();

  public void watch(Exchange watcher) {
    watchers.removeIf(each -> !each.isOpen());
    watchers.add(watcher);
    watcher.stream(
        line(
            new Event("monitor", "jolsrd", "watching", "neighbour, rate and route events follow")));
  }

  public boolean isWatched() {
    return !watchers.isEmpty();
  }

  public void publish(Supplier<Event> event) {
    if (isWatched()) {
      String line = line(event.get());
      watchers.removeIf(watcher -> !watcher.stream(line));
    }
  }

  private static String line(Event event) {
    Json json = new Json(false);
    return json.object(
            () ->
                json.put("time", Instant.now().truncatedTo(ChronoUnit.MILLIS))
                    .put("kind", event.kind())
                    .put("subject", event.subject())
                    .put("change", event.change())
                    .put("reason", event.reason()))
        + "\n";
  }
}
