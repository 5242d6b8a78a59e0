package org.jolsrd.daemon.control;

import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What changes the whole daemon. The outcome comes later, on another thread. */
public interface Administration {
  /** The failure is null if it worked. */
  record Outcome(@Nullable String failure, List<String> warnings) {}

  void reload(Consumer<Outcome> done);

  /** Replaces the process, and keeps the routes. */
  void restart(Consumer<Outcome> done);
}
