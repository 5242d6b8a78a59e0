package org.jolsrd.daemon.status;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jolsrd.daemon.config.Config;
import org.jolsrd.daemon.kernel.Binding;
import org.jolsrd.daemon.node.NodeSnapshot;
import org.jolsrd.olsr.Route;
import org.jolsrd.olsr.RouterSnapshot;

/**
 * The daemon at one moment. Immutable.
 *
 * @param bindings by name, the interfaces that are up
 */
public record Status(Config config, NodeSnapshot node, Map<String, Binding> bindings) {
  public static final String VERSION =
      Objects.requireNonNullElse(
          Status.class.getPackage().getImplementationVersion(), "unpackaged");

  public RouterSnapshot router() {
    return node.router();
  }

  /** By destination. */
  public List<Route> routes() {
    return router().routes().stream().sorted(Comparator.comparing(Route::destination)).toList();
  }
}
