package org.jolsrd.daemon.radio;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jolsrd.daemon.config.Config;
import org.jolsrd.daemon.config.PerInterface;
import org.jolsrd.daemon.io.Loop;
import org.jolsrd.daemon.kernel.Binding;
import org.jolsrd.daemon.node.Node;
import org.jolsrd.netlink.Rtnetlink;
import org.jolsrd.rate.hook.Order;

/** The hook connections of the interfaces that are up and have one. */
public final class Radios implements Closeable {
  private final Config config;
  private final Loop loop;
  private final Node node;
  private final Rtnetlink kernel;
  private final Map<String, RadioConnection> connections = new HashMap<>();

  public Radios(Config config, Loop loop, Node node, Rtnetlink kernel) {
    this.config = config;
    this.loop = loop;
    this.node = node;
    this.kernel = kernel;
  }

  public void refresh(Map<String, Binding> bindings) {
    for (String name : List.copyOf(connections.keySet())) {
      RadioConnection connection = requireNonNull(connections.get(name));
      if (!connection.binding().equals(bindings.get(name))) {
        connections.remove(name);
        connection.close();
      }
    }
    bindings.forEach(
        (name, binding) ->
            config
                .interfaceNamed(name)
                .options()
                .find(PerInterface.RADIO_SOCKET)
                .ifPresent(
                    socket ->
                        connections.computeIfAbsent(
                            name,
                            unused ->
                                new RadioConnection(
                                    binding, Path.of(socket), loop, node, kernel))));
  }

  public void send(String interfaceName, Order order) {
    RadioConnection connection = connections.get(interfaceName);
    if (connection != null) {
      connection.send(order);
    }
  }

  @Override
  public void close() {
    refresh(Map.of());
  }
}
