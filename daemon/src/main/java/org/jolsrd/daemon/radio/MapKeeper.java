package org.jolsrd.daemon.radio;

import java.nio.file.Path;
import org.jolsrd.daemon.io.Loop;
import org.jolsrd.daemon.io.Worker;
import org.jolsrd.lqe.StoredMaps;
import org.jolsrd.rate.MapShelf;
import org.jspecify.annotations.Nullable;

/** Loads a radio's maps once, and saves them now and then, off the routing loop. */
final class MapKeeper {
  private final MapFile file;
  private final MapShelf shelf;
  private final Worker disk;
  private final long intervalNanos;
  private final Loop.Alarm alarm;
  private boolean loaded;

  MapKeeper(Path path, long intervalNanos, MapShelf shelf, Loop loop, Worker disk) {
    this.file = new MapFile(path);
    this.intervalNanos = intervalNanos;
    this.shelf = shelf;
    this.disk = disk;
    alarm = loop.alarm(this::save);
    disk.execute(
        () -> {
          StoredMaps stored = file.load();
          loop.execute(() -> onLoaded(stored));
        });
  }

  private void onLoaded(@Nullable StoredMaps stored) {
    if (stored != null) {
      shelf.restore(stored);
    }
    loaded = true;
    alarm.ringWithin(intervalNanos);
  }

  void save() {
    if (loaded) {
      StoredMaps maps = shelf.export();
      disk.execute(() -> file.save(maps));
      alarm.ringWithin(intervalNanos);
    }
  }

  void close() {
    save();
    alarm.cancel();
  }
}
