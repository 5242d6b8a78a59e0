package org.jolsrd.daemon.util;

import static org.jolsrd.olsr.Nanos.SECOND;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/** The daemon's log, with a rate limit for each kind of line so that nothing can flood it. */
public final class Log {
  private static final int BURST = 20;
  private static final long INTERVAL_NANOS = 6 * SECOND;
  private static final int MAX_REMEMBERED = 1024;

  private static final Logger LOGGER = LoggerFactory.getLogger("jolsrd");

  /** By format string, of which the program has a fixed number. */
  private static final Map<String, TokenBucket> BUCKETS = new ConcurrentHashMap<>();

  private static final Set<List<Object>> SAID = new LinkedHashSet<>();

  private Log() {}

  /** Not limited: whoever asks for it wants all of it. */
  public static void debug(String format, Object... arguments) {
    LOGGER.debug(format, arguments);
  }

  public static void info(String format, Object... arguments) {
    limited(Level.INFO, format, arguments);
  }

  public static void warn(String format, Object... arguments) {
    limited(Level.WARN, format, arguments);
  }

  /** Warns unless the very same was said lately. */
  public static void warnOnce(String format, Object... arguments) {
    synchronized (SAID) {
      if (!SAID.add(List.of(format, List.of(arguments)))) {
        return;
      }
      if (SAID.size() > MAX_REMEMBERED) {
        SAID.remove(SAID.iterator().next());
      }
    }
    warn(format, arguments);
  }

  /** Not limited: a file has only so many. */
  public static void configWarning(String text) {
    LOGGER.warn(text);
  }

  public static void error(String text, @Nullable Throwable cause) {
    LOGGER.error(text, cause);
  }

  private static void limited(Level level, String format, Object[] arguments) {
    long skipped =
        BUCKETS
            .computeIfAbsent(format, unused -> new TokenBucket(BURST, INTERVAL_NANOS))
            .admit(System.nanoTime());
    if (skipped >= 0) {
      LOGGER
          .atLevel(level)
          .log(
              skipped == 0 ? format : format + " (" + skipped + " such lines were left out)",
              arguments);
    }
  }
}
