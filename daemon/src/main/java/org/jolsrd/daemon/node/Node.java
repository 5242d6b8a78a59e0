package org.jolsrd.daemon.node;

import static org.jolsrd.olsr.Nanos.NEVER;

import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import org.jolsrd.daemon.config.Config;
import org.jolsrd.daemon.config.Global;
import org.jolsrd.daemon.config.PerInterface;
import org.jolsrd.olsr.MeshInterface;
import org.jolsrd.olsr.Router;
import org.jolsrd.olsr.RouterSnapshot;
import org.jolsrd.olsr.RouterSnapshot.LinkState;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.MacAddress;
import org.jolsrd.rate.MapShelf;
import org.jolsrd.rate.RadioLevel;
import org.jolsrd.rate.RadioLink;
import org.jolsrd.rate.RadioSettings;
import org.jolsrd.rate.hook.Report;
import org.jspecify.annotations.Nullable;

/**
 * A router on top of its link layer. After every call, the driver arranges for {@link #onDeadline}
 * to run at {@link #nextDeadlineNanos}. Not thread-safe.
 */
public final class Node {
  private final Config config;
  private final RandomGenerator random;
  private final NodeEffects effects;
  private final LinkLayer linkLayer;
  private final Map<String, MeshInterface> attached = new LinkedHashMap<>();

  /** Null until an interface has given the node an address. */
  private @Nullable Router router;

  private @Nullable String mainInterface;

  public Node(Config config, RandomGenerator random, NodeEffects effects) {
    this(config, UnaryOperator.identity(), random, effects);
  }

  /** The lab tries variants of the estimator that no keyword offers. */
  public Node(
      Config config,
      UnaryOperator<RadioSettings> variant,
      RandomGenerator random,
      NodeEffects effects) {
    this.config = config;
    this.random = random;
    this.effects = effects;
    this.linkLayer = new LinkLayer(config, variant, effects);
  }

  /** Starts OLSR on a configured interface. */
  public void attach(long nowNanos, Attachment attachment) {
    String name = attachment.name();
    linkLayer.of(name).mac = attachment.mac();
    MeshInterface mesh =
        new MeshInterface(
            name,
            attachment.address(),
            attachment.mtu(),
            config.interfaceNamed(name).settings(attachment.wireless()));
    attached.put(name, mesh);
    Address main = config.options().find(Global.MAIN_IP).orElse(mesh.address());
    // The main address outlasts its interface, but not a renumbering: another node may get it.
    if (router != null && (!name.equals(mainInterface) || main.equals(router.mainAddress()))) {
      router.addInterface(nowNanos, mesh);
      return;
    }
    shutDown(nowNanos);
    mainInterface = name;
    effects.onMainAddress(main);
    Router fresh = new Router(main, config.routerSettings(), linkLayer, linkLayer, random, effects);
    attached.values().forEach(each -> fresh.addInterface(nowNanos, each));
    router = fresh;
  }

  public void detach(long nowNanos, String interfaceName) {
    attached.remove(interfaceName);
    if (router != null) {
      router.removeInterface(nowNanos, interfaceName);
    }
  }

  public void onPacket(long nowNanos, String interfaceName, Address source, ByteBuffer payload) {
    if (router != null) {
      router.onPacket(nowNanos, interfaceName, source, payload);
    }
  }

  public void onReport(long nowNanos, String interfaceName, Report report) {
    linkLayer
        .of(interfaceName)
        .radio
        .onReport(
            nowNanos,
            report instanceof Report.Station station
                ? station.withNoise(
                    config.interfaceNamed(interfaceName).options().get(PerInterface.NOISE_FLOOR))
                : report);
  }

  public RadioLevel level(String interfaceName) {
    return linkLayer.of(interfaceName).radio.level();
  }

  public MapShelf maps(String interfaceName) {
    return linkLayer.of(interfaceName).radio.maps();
  }

  public void onHookLost(String interfaceName) {
    linkLayer.of(interfaceName).radio.onHookLost();
  }

  /** The neighbours on a radio that none of its stations has been matched to. */
  public List<Address> unmatched(long nowNanos, String interfaceName) {
    Sensing sensing = linkLayer.of(interfaceName);
    return sensing.radio.level() == RadioLevel.NONE
        ? List.of()
        : sensing.neighbors.neighbors().stream()
            .filter(neighbor -> sensing.radioLink(nowNanos, neighbor) == null)
            .toList();
  }

  public void onResolved(String interfaceName, Address neighbor, MacAddress mac) {
    linkLayer.of(interfaceName).neighbors.onResolved(neighbor, mac);
  }

  public long nextDeadlineNanos() {
    return router == null ? NEVER : router.nextDeadlineNanos();
  }

  public void onDeadline(long nowNanos) {
    if (router != null) {
      router.onDeadline(nowNanos);
    }
  }

  /** Says farewell to the mesh and removes every route. */
  public void shutDown(long nowNanos) {
    if (router != null) {
      router.shutDown(nowNanos);
      router = null;
    }
  }

  public NodeSnapshot snapshot(long nowNanos) {
    RouterSnapshot tables =
        router == null
            ? RouterSnapshot.empty(nowNanos, config.family(), config.metric())
            : router.snapshot(nowNanos);
    Map<LinkState, RadioLink> radioLinks = new HashMap<>();
    for (LinkState link : tables.links()) {
      RadioLink radio = linkLayer.of(link.interfaceName()).radioLink(nowNanos, link.remote());
      if (radio != null) {
        radioLinks.put(link, radio);
      }
    }
    return new NodeSnapshot(tables, linkLayer.radios(), Collections.unmodifiableMap(radioLinks));
  }
}
