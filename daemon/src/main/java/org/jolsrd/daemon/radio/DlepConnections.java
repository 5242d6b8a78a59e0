package org.jolsrd.daemon.radio;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jolsrd.daemon.config.Config;
import org.jolsrd.daemon.config.DlepSettings;
import org.jolsrd.daemon.io.Loop;
import org.jolsrd.daemon.kernel.Binding;
import org.jolsrd.daemon.node.internal.NodeDlep;

/** Keeps a DLEP client on each interface that asks for one and is up. */
final class DlepConnections {
  private final Loop loop;
  private final NodeDlep node;
  private final Consumer<Binding> resolver;
  private final Map<String, DlepConnection> connections = new HashMap<>();

  DlepConnections(Loop loop, NodeDlep node, Consumer<Binding> resolver) {
    this.loop = loop;
    this.node = node;
    this.resolver = resolver;
  }

  void refresh(Config config, Map<String, Binding> bindings) {
    retain(
        name ->
            config.usesDlep(name)
                && requireNonNull(connections.get(name))
                    .serves(bindings.get(name), settings(config, name)));
    bindings.forEach(
        (name, binding) -> {
          if (config.usesDlep(name) && !connections.containsKey(name)) {
            connections.put(
                name,
                new DlepConnection(
                    binding, settings(config, name), loop, node, () -> resolver.accept(binding)));
          }
        });
  }

  private static DlepSettings settings(Config config, String name) {
    return DlepSettings.of(config.interfaceNamed(name).options());
  }

  /** Ends the sessions of the other interfaces. */
  void retain(Predicate<String> stays) {
    connections.keySet().stream()
        .filter(stays.negate())
        .toList()
        .forEach(name -> requireNonNull(connections.remove(name)).close());
  }
}
