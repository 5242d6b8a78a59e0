package org.jolsrd.daemon.control;

import java.io.IOException;
import org.jolsrd.daemon.plugin.PluginHost;
import org.jolsrd.daemon.plugin.internal.RoutingLoopState;
import org.jolsrd.daemon.status.internal.QueryException;
import org.jolsrd.daemon.status.internal.StatusQueries;

/**
 * The questions that change nothing. Not for the routing loop, which they may wait for.
 *
 * @deprecated The daemon answers through {@link ControlSocket}.
 */
@Deprecated(since = "0.3.0")
public final class Queries {
  private final StatusQueries queries;

  public Queries(PluginHost host) {
    queries = RoutingLoopState.queries(host);
  }

  /** The argument is empty if there is none. */
  public String answer(String command, String argument) throws Refusal, IOException {
    try {
      return queries.answer(command, argument);
    } catch (QueryException e) {
      throw new Refusal(String.valueOf(e.getMessage()));
    }
  }
}
