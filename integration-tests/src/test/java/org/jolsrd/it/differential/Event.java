package org.jolsrd.it.differential;

import java.io.IOException;
import java.util.List;
import org.jolsrd.it.differential.Plan.Arc;
import org.jolsrd.it.differential.Plan.Port;

/** Something that happens to a mesh, and is over after some seconds. */
interface Event {
  default int seconds() {
    return 0;
  }

  void begin(LiveMesh mesh) throws IOException;

  default void end(LiveMesh mesh) throws IOException {}

  /** Whether it happens on the way of traffic that takes these hops. */
  boolean touches(List<Arc> path);

  private static boolean visits(List<Arc> path, int node) {
    return path.stream().anyMatch(hop -> hop.from().node() == node || hop.to().node() == node);
  }

  /** An event at one node. */
  interface AtNode extends Event {
    int node();

    @Override
    default boolean touches(List<Arc> path) {
      return visits(path, node());
    }
  }

  /** An event at one interface. */
  interface AtPort extends Event {
    Port port();

    @Override
    default boolean touches(List<Arc> path) {
      return path.stream().anyMatch(hop -> hop.from().equals(port()) || hop.to().equals(port()));
    }
  }

  record Fade(Port from, Port to, boolean bothWays, int seconds) implements Event {
    @Override
    public void begin(LiveMesh mesh) throws IOException {
      set(mesh, false);
    }

    @Override
    public void end(LiveMesh mesh) throws IOException {
      set(mesh, true);
    }

    private void set(LiveMesh mesh, boolean heard) throws IOException {
      mesh.setHeard(new Arc(from, to), heard);
      if (bothWays) {
        mesh.setHeard(new Arc(to, from), heard);
      }
    }

    @Override
    public boolean touches(List<Arc> path) {
      return path.contains(new Arc(from, to)) || path.contains(new Arc(to, from));
    }
  }

  /** The daemon is frozen, while its kernel forwards. */
  record Stall(int node, int seconds) implements AtNode {
    @Override
    public void begin(LiveMesh mesh) throws IOException {
      mesh.daemon(node).signal("STOP");
    }

    @Override
    public void end(LiveMesh mesh) throws IOException {
      mesh.daemon(node).signal("CONT");
    }
  }

  /** The daemon is ended by a signal, and started again. */
  record Stop(int node, String signal, int seconds) implements AtNode {
    @Override
    public void begin(LiveMesh mesh) throws IOException {
      mesh.daemon(node).signal(signal);
      mesh.daemon(node).awaitExit();
    }

    @Override
    public void end(LiveMesh mesh) throws IOException {
      mesh.start(node);
    }
  }

  /** Each daemon's own best way to restart. */
  record Restart(int node) implements AtNode {
    @Override
    public void begin(LiveMesh mesh) throws IOException {
      mesh.order(node, "restart");
    }
  }

  /** A network is added to the file, or taken out if it is there, and the command applies that. */
  record ToggleNetwork(int node, int network, String command) implements AtNode {
    @Override
    public void begin(LiveMesh mesh) throws IOException {
      mesh.toggleNetwork(node, network);
      mesh.order(node, command);
    }
  }

  record InterfaceDown(Port port, int seconds) implements AtPort {
    @Override
    public void begin(LiveMesh mesh) throws IOException {
      mesh.setUp(port, false);
    }

    @Override
    public void end(LiveMesh mesh) throws IOException {
      mesh.setUp(port, true);
    }
  }

  record ChangeMtu(Port port, int bytes) implements AtPort {
    @Override
    public void begin(LiveMesh mesh) throws IOException {
      mesh.host(port.node()).run("ip", "link", "set", port.device(), "mtu", String.valueOf(bytes));
    }
  }

  record Renumber(Port port) implements AtPort {
    @Override
    public void begin(LiveMesh mesh) throws IOException {
      mesh.renumber(port);
    }
  }
}
