package org.jolsrd.daemon.plugin;

import java.util.function.Consumer;
import java.util.function.Function;
import org.jolsrd.daemon.config.Invocation;
import org.jolsrd.daemon.io.Loop;
import org.jolsrd.daemon.io.Worker;
import org.jolsrd.daemon.status.Events;
import org.jolsrd.daemon.status.StatusSource;

/**
 * What the daemon offers a plugin.
 *
 * @param statusLoop for clients; never the loop that routes
 * @param routing only for tasks on the routing loop
 */
public record PluginHost(
    Loop routingLoop,
    Loop statusLoop,
    Worker disk,
    StatusSource status,
    RoutingAccess routing,
    Events events,
    Invocation invocation) {
  /** Asks the routing loop, and waits for it; so not for that loop's thread. */
  public <T> T ask(Function<RoutingAccess, T> question) {
    return routingLoop.call(() -> question.apply(routing)).join();
  }

  /** Queues a task for the routing loop. */
  public void tell(Consumer<RoutingAccess> task) {
    routingLoop.execute(() -> task.accept(routing));
  }
}
