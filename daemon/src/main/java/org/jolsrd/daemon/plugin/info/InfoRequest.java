package org.jolsrd.daemon.plugin.info;

import com.google.common.base.Splitter;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jolsrd.daemon.io.RequestServer;
import org.jspecify.annotations.Nullable;

/**
 * A request to an info plugin.
 *
 * @param code 200, or the error that it earns
 * @param http whether the answer has headers
 */
public record InfoRequest(int code, boolean http, List<String> commands) {
  /** The line is null if the client said nothing. */
  public static InfoRequest parse(
      @Nullable String line, boolean httpByDefault, Predicate<String> known) {
    if (line == null) {
      return new InfoRequest(408, httpByDefault, List.of());
    }
    if (line.length() >= RequestServer.MAX_REQUEST_BYTES) {
      return new InfoRequest(413, httpByDefault || line.startsWith("GET "), List.of());
    }
    String path = Http.path(line);
    boolean http = path != null;
    String text = path != null ? path : line.strip();
    List<String> commands = new ArrayList<>(Splitter.on('/').omitEmptyStrings().splitToList(text));
    if (!commands.isEmpty() && List.of("http", "plain").contains(commands.get(0))) {
      http = commands.remove(0).equals("http");
    }
    boolean valid = (text.isEmpty() || text.startsWith("/")) && commands.stream().allMatch(known);
    return new InfoRequest(valid ? 200 : 404, http, commands);
  }
}
