package org.jolsrd.daemon.plugin;

import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jolsrd.daemon.config.Config;
import org.jolsrd.daemon.kernel.Binding;
import org.jolsrd.daemon.kernel.RouteWriter;
import org.jolsrd.daemon.kernel.internal.PolicyState;
import org.jolsrd.daemon.node.Node;
import org.jolsrd.daemon.node.internal.NodeAnnouncements;
import org.jolsrd.daemon.node.internal.NodeDlep;
import org.jolsrd.daemon.node.internal.NodeGateways;
import org.jolsrd.daemon.node.internal.NodeMessages;
import org.jolsrd.daemon.node.internal.NodeRadios;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.wire.Message;

/** The live state, for tasks on the routing loop. */
public interface RoutingAccess {
  /**
   * The whole node.
   *
   * @deprecated Use the part that is needed, such as {@link #announcements}.
   */
  @Deprecated(since = "0.3.0")
  Node node();

  default NodeRadios radios() {
    return node().radios();
  }

  default NodeDlep dlep() {
    return node().dlep();
  }

  default NodeGateways gateways() {
    return node().gateways();
  }

  default NodeAnnouncements announcements() {
    return node().announcements();
  }

  default NodeMessages messages() {
    return node().messages();
  }

  Config config();

  /** Unspecified until an interface is up. */
  Address mainAddress();

  Map<String, Binding> bindings();

  RouteWriter routes();

  /** Takes the flooded messages of a type, in place of any earlier listener. */
  void listen(int messageType, Consumer<Message> listener);

  /** Where snapshots get the names of addresses from. */
  void setNames(Supplier<Map<Address, String>> source);

  void saveMaps();

  /** What dyn_gw makes of each of its networks. */
  default void setUplinks(List<PolicyState.Uplink> uplinks) {}

  default PolicyState policy() {
    return PolicyState.NONE;
  }

  /** Adds counters to every snapshot, in place of the owner's earlier ones. */
  default void setCounters(String owner, Supplier<Map<String, Long>> source) {}
}
