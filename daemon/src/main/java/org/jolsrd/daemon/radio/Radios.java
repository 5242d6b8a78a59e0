package org.jolsrd.daemon.radio;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jolsrd.daemon.config.Config;
import org.jolsrd.daemon.config.Global;
import org.jolsrd.daemon.config.InterfaceConfig;
import org.jolsrd.daemon.config.Options;
import org.jolsrd.daemon.config.PerInterface;
import org.jolsrd.daemon.io.Folders;
import org.jolsrd.daemon.io.Loop;
import org.jolsrd.daemon.io.Worker;
import org.jolsrd.daemon.kernel.Binding;
import org.jolsrd.daemon.node.Node;
import org.jolsrd.daemon.node.internal.NodeDlep;
import org.jolsrd.daemon.node.internal.NodeRadios;
import org.jolsrd.daemon.util.Log;
import org.jolsrd.daemon.util.Text;
import org.jolsrd.netlink.Rtnetlink;
import org.jolsrd.rate.RadioLevel;
import org.jolsrd.rate.RadioSettings;
import org.jolsrd.rate.hook.Order;
import org.jspecify.annotations.Nullable;

/** The hooks and map files of the interfaces that have a radio. */
public final class Radios implements Closeable {
  private final Loop loop;
  private final Worker disk;
  private final NodeRadios node;
  private final NodeDlep nodeDlep;
  private final Rtnetlink kernel;
  private final Map<String, RadioConnection> connections = new HashMap<>();

  /** These outlast a connection, or an interface that flaps would wear out the flash. */
  private final Map<String, MapKeeper> keepers = new HashMap<>();

  private final Set<String> withoutRadio = new HashSet<>();

  /** Null until an interface asks for DLEP. */
  private @Nullable DlepConnections dlep;

  public Radios(Loop loop, Worker disk, Node node, Rtnetlink kernel) {
    this.loop = loop;
    this.disk = disk;
    this.node = node.radios();
    this.nodeDlep = node.dlep();
    this.kernel = kernel;
  }

  public void refresh(Config config, Map<String, Binding> bindings) {
    if (dlep == null && bindings.keySet().stream().anyMatch(config::usesDlep)) {
      dlep =
          new DlepConnections(
              loop, nodeDlep, binding -> Resolver.resolveUnmatched(node, kernel, binding));
    }
    if (dlep != null) {
      dlep.refresh(config, bindings);
    }
    for (String name : List.copyOf(connections.keySet())) {
      if (!requireNonNull(connections.get(name)).binding().isSameRadio(bindings.get(name))) {
        requireNonNull(connections.remove(name)).close();
      }
    }
    for (InterfaceConfig each : config.interfaces()) {
      String name = each.name();
      Binding binding = bindings.get(name);
      try {
        if (binding != null && !connections.containsKey(name)) {
          connect(config, name, binding);
        }
      } catch (IOException e) {
        Log.warnOnce("{}: {}: {}", name, RadioLevel.NONE.description(), Text.cause(e));
      }
    }
  }

  private void connect(Config config, String name, Binding binding) throws IOException {
    Options options = config.interfaceNamed(name).options();
    Path socket = options.find(PerInterface.RADIO_SOCKET).map(Path::of).orElse(null);
    if (!config.usesSnr()
        || options.get(PerInterface.RATE_CONTROL) == RadioSettings.Steering.OFF
        || (socket == null && !binding.attachment().wireless())) {
      if (!config.usesDlep(name) && withoutRadio.add(name)) {
        Log.info("{}: {}", name, RadioLevel.NONE.description());
      }
      return;
    }
    HookProcess hook = null;
    if (socket == null) {
      // Two hooks would give one card different rates, and save their maps to one file.
      if (connections.values().stream().anyMatch(other -> other.binding().isSameRadio(binding))) {
        throw new IOException("its radio already serves another interface");
      }
      Path program = Path.of(System.getProperty("jolsrd.hook", "jolsrd-hook"));
      if (!Files.isExecutable(program)) {
        throw new IOException(program + " is missing");
      }
      socket = Folders.runtime(config.family()).resolve("hook-" + name);
      hook = new HookProcess(program, name, binding.endpoint().device(), socket);
    }
    connections.put(name, new RadioConnection(binding, socket, hook, loop, node, kernel));
    // Named after the radio, whose maps they are, so that no two namespaces share a file.
    String fileName =
        "snr-maps-"
            + Objects.toString(binding.attachment().mac(), name).replace(":", "")
            + "-"
            + Text.lower(config.family());
    keepers.computeIfAbsent(
        name,
        unused ->
            new MapKeeper(
                options
                    .find(PerInterface.SNR_MAP_FILE)
                    .map(Path::of)
                    .orElse(Folders.state().resolve(fileName)),
                Config.nanos(config.get(Global.SNR_MAP_SAVE_INTERVAL)),
                node.maps(name),
                loop,
                disk));
  }

  /** Lets go of the radios that a new configuration drops, or reaches in another way. */
  public void retain(Config old, Config next) {
    Predicate<String> changed =
        name ->
            !next.hasInterface(name)
                || Stream.of(PerInterface.RADIO_SOCKET, PerInterface.SNR_MAP_FILE)
                    .anyMatch(
                        keyword ->
                            !old.interfaceNamed(name)
                                .options()
                                .find(keyword)
                                .equals(next.interfaceNamed(name).options().find(keyword)));
    if (dlep != null) {
      dlep.retain(next::usesDlep);
    }
    withoutRadio.removeIf(name -> !next.hasInterface(name));
    connections.keySet().stream()
        .filter(changed)
        .toList()
        .forEach(name -> requireNonNull(connections.remove(name)).close());
    keepers.keySet().stream()
        .filter(changed)
        .toList()
        .forEach(name -> requireNonNull(keepers.remove(name)).close());
  }

  public void send(String interfaceName, Order order) {
    RadioConnection connection = connections.get(interfaceName);
    if (connection != null) {
      connection.send(order);
    }
  }

  /** Saves now, such as after an import. */
  public void saveMaps() {
    keepers.values().forEach(MapKeeper::save);
  }

  @Override
  public void close() {
    if (dlep != null) {
      dlep.retain(name -> false);
    }
    connections.values().forEach(RadioConnection::close);
    connections.clear();
    keepers.values().forEach(MapKeeper::close);
    keepers.clear();
  }
}
