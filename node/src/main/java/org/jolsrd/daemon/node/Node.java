package org.jolsrd.daemon.node;

import static java.util.Objects.requireNonNull;
import static org.jolsrd.olsr.Nanos.NEVER;

import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import org.jolsrd.daemon.config.Config;
import org.jolsrd.daemon.config.Global;
import org.jolsrd.daemon.config.Policy;
import org.jolsrd.daemon.config.internal.ReceiveRule;
import org.jolsrd.daemon.node.internal.NodeAnnouncements;
import org.jolsrd.daemon.node.internal.NodeDlep;
import org.jolsrd.daemon.node.internal.NodeGateways;
import org.jolsrd.daemon.node.internal.NodeMessages;
import org.jolsrd.daemon.node.internal.NodeRadios;
import org.jolsrd.daemon.node.internal.Price;
import org.jolsrd.daemon.node.internal.PriceSource;
import org.jolsrd.daemon.node.internal.ReferenceMemory;
import org.jolsrd.daemon.node.internal.ReferenceMessage;
import org.jolsrd.daemon.node.internal.ReferenceRate;
import org.jolsrd.daemon.node.internal.ReferenceState;
import org.jolsrd.dlep.internal.DlepState;
import org.jolsrd.dlep.internal.Radio;
import org.jolsrd.lqe.Rate;
import org.jolsrd.olsr.Effects.Notice;
import org.jolsrd.olsr.GatewayFilter;
import org.jolsrd.olsr.MeshInterface;
import org.jolsrd.olsr.Router;
import org.jolsrd.olsr.RouterMemory;
import org.jolsrd.olsr.RouterSnapshot;
import org.jolsrd.olsr.RouterSnapshot.LinkState;
import org.jolsrd.olsr.internal.neighborhood.Adjacency;
import org.jolsrd.olsr.internal.topology.GatewayView;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.MacAddress;
import org.jolsrd.olsr.net.Prefix;
import org.jolsrd.olsr.wire.Message;
import org.jolsrd.rate.MapShelf;
import org.jolsrd.rate.RadioLevel;
import org.jolsrd.rate.RadioLink;
import org.jolsrd.rate.RadioSettings;
import org.jolsrd.rate.hook.Report;
import org.jolsrd.rate.internal.Trial;
import org.jolsrd.rate.internal.TrialException;
import org.jolsrd.sensing.Authenticator.Verdict;
import org.jolsrd.sensing.Keys;
import org.jspecify.annotations.Nullable;

/**
 * A router on top of its link layer. After every call, the driver arranges for {@link #onDeadline}
 * to run at {@link #nextDeadlineNanos}. Only the driver holds the whole node; others get the part
 * that they need, such as {@link #radios}. Not thread-safe.
 */
@SuppressWarnings("InlineMeSuggester")
public final class Node {
  private final RandomGenerator random;
  private final NodeEffects effects;
  private final LinkLayer linkLayer;
  private final ReferenceRate reference = new ReferenceRate();
  private final PacketAuthentication authentication = new PacketAuthentication();
  private final Map<String, Attachment> attachments = new LinkedHashMap<>();
  private final Map<String, MeshInterface> meshes = new LinkedHashMap<>();
  private final Map<String, Long> heardNanos = new HashMap<>();
  private final Announcements announcements = new Announcements();
  private final Inbox inbox = new Inbox();
  private Config config;

  /** Null until an interface has given the node an address. */
  private @Nullable Router router;

  private @Nullable String mainInterface;
  private @Nullable RouterMemory inherited;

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
    this.linkLayer = new LinkLayer(config, variant, reference, effects);
  }

  public NodeRadios radios() {
    return new RadioPart(this, linkLayer);
  }

  public NodeDlep dlep() {
    return new DlepPart(this, linkLayer);
  }

  public NodeGateways gateways() {
    return new GatewayPart(this, announcements);
  }

  public NodeAnnouncements announcements() {
    return new AnnouncementPart(this, announcements);
  }

  public NodeMessages messages() {
    return new MessagePart(this);
  }

  Config config() {
    return config;
  }

  @Nullable Router router() {
    return router;
  }

  @Nullable MeshInterface mesh(String interfaceName) {
    return meshes.get(interfaceName);
  }

  /** A radio says that a link is failing, which should not wait for the next HELLO. */
  void reassess(long nowNanos) {
    if (router != null) {
      router.reassess(nowNanos);
    }
  }

  /** Has the router carry on from an earlier run, if it gets the same address. */
  public void resume(RouterMemory memory) {
    inherited = memory;
    announcements.inherit(config, memory.state().offered());
  }

  /**
   * Whether a destination that has no route by now is truly gone, and not just unheard since the
   * start.
   */
  public boolean hasRelearnt(long nowNanos) {
    return router == null || router.hasRelearnt(nowNanos);
  }

  /** Whether repair has shown that the routes are those of the whole mesh, as it is now. */
  public boolean isInStep(long nowNanos) {
    return router != null && router.isInStep(nowNanos);
  }

  public @Nullable RouterMemory memory() {
    return router == null ? inherited : withOffers(router.memory());
  }

  private RouterMemory withOffers(RouterMemory memory) {
    return memory.with(memory.state().withOffered(announcements.offered()));
  }

  /** Carries on with the reference rate of an earlier run, {@code ageNanos} ago. */
  public void resumeReference(long nowNanos, ReferenceMemory memory, long ageNanos) {
    if (config.usesSnr()) {
      reference.resume(nowNanos, memory, ageNanos);
    }
  }

  public ReferenceMemory referenceMemory(long nowNanos) {
    return reference.memory(nowNanos);
  }

  public ReferenceState referenceState(long nowNanos) {
    return config.usesSnr() ? linkLayer.state(nowNanos) : ReferenceState.DEFAULT;
  }

  /** Takes a configuration that {@link Config#requireReloadable} allows. Links stay. */
  public void reconfigure(long nowNanos, Config next) {
    boolean filterChanged = !next.get(Policy.FILTER).equals(config.get(Policy.FILTER));
    config = next;
    if (filterChanged) {
      applyFilter(nowNanos);
    }
    linkLayer.reconfigure(next);
    applySettings(nowNanos);
    attachments.values().forEach(attachment -> applyAttachment(nowNanos, attachment));
  }

  /** Sets the keys by interface name; call before attaching or reconfiguring. */
  public void setKeys(Map<String, Keys> keys, Supplier<RandomGenerator> secrets) {
    authentication.setKeys(keys, secrets);
  }

  /** Announces networks beside the configured ones, in place of the owner's earlier offer. */
  public void offer(long nowNanos, Object owner, Set<Prefix> networks) {
    announcements().offer(nowNanos, owner, networks);
  }

  private void applyFilter(long nowNanos) {
    List<ReceiveRule> rules = config.get(Policy.FILTER);
    if (router != null) {
      router.refuseNetworks(
          nowNanos,
          (originator, network) ->
              !rules.isEmpty() && ReceiveRule.refuse(rules, originator, network));
    }
  }

  void applySettings(long nowNanos) {
    if (router != null) {
      router.reconfigure(nowNanos, announcements.routerSettings(config));
    }
  }

  /** Starts OLSR on a configured interface. */
  public void attach(long nowNanos, Attachment attachment) {
    String name = attachment.name();
    linkLayer.of(name).mac = attachment.mac();
    attachments.put(name, attachment);
    Address main = config.options().find(Global.MAIN_IP).orElse(attachment.address());
    // The main address outlasts its interface, but not a renumbering: another node may get it.
    if (router != null && (!name.equals(mainInterface) || main.equals(router.mainAddress()))) {
      applyAttachment(nowNanos, attachment);
      return;
    }
    shutDown(nowNanos);
    mainInterface = name;
    effects.onMainAddress(main);
    router =
        new Router(
            main,
            announcements.routerSettings(config),
            linkLayer,
            linkLayer,
            random,
            new SealingEffects(effects, authentication, inbox::offer));
    if (config.options().isSet(Policy.FILTER)) {
      applyFilter(nowNanos);
    }
    if (inherited != null && inherited.mainAddress().equals(main)) {
      router.resume(nowNanos, inherited);
    }
    inherited = null;
    attachments.values().forEach(each -> applyAttachment(nowNanos, each));
  }

  private void applyAttachment(long nowNanos, Attachment attachment) {
    String name = attachment.name();
    int overhead = authentication.overheadBytes(name, config.family());
    MeshInterface mesh =
        new MeshInterface(
            name,
            attachment.address(),
            overhead == 0 ? attachment.mtu() : Math.min(attachment.mtu(), 1500) - overhead,
            config.interfaceNamed(name).settings(attachment.wireless()));
    meshes.put(name, mesh);
    requireNonNull(router).addInterface(nowNanos, mesh);
  }

  /** If the interface can still send, its neighbours are told. */
  public void detach(long nowNanos, String interfaceName, boolean canSend) {
    attachments.remove(interfaceName);
    meshes.remove(interfaceName);
    heardNanos.remove(interfaceName);
    if (router != null) {
      if (canSend) {
        router.leave(nowNanos, interfaceName);
      }
      router.removeInterface(nowNanos, interfaceName);
    }
  }

  public void onPacket(long nowNanos, String interfaceName, Address source, ByteBuffer payload) {
    MeshInterface via = meshes.get(interfaceName);
    if (router == null || via == null || source.equals(via.address())) {
      return;
    }
    heardNanos.put(interfaceName, nowNanos);
    Verdict verdict = authentication.check(nowNanos, via, source, payload);
    if (verdict == Verdict.UNSIGNED || verdict == Verdict.WRONG_KEY) {
      effects.notice(verdict == Verdict.UNSIGNED ? Notice.UNSIGNED : Notice.WRONG_KEY, via, source);
    } else if (verdict != null && authentication.wantsToSend(via)) {
      router.requestHello(nowNanos, interfaceName);
    }
    if (verdict == Verdict.CHALLENGED && authentication.isDeaf(via, source)) {
      effects.notice(Notice.UNANSWERED, via, source);
    }
    if (verdict == null
        || verdict == Verdict.AUTHENTIC
        || config.interfaceNamed(interfaceName).isPermissive()) {
      router.onPacket(nowNanos, interfaceName, source, payload);
      for (Message message = inbox.poll(); message != null; message = inbox.poll()) {
        linkLayer.onMessage(nowNanos, interfaceName, source, message);
      }
    }
  }

  /** What an interface's Ethernet port has negotiated; null if it has none, or is not believed. */
  public void onPortSpeed(String interfaceName, @Nullable Rate speed) {
    linkLayer.of(interfaceName).port =
        speed == null ? null : Price.stated(PriceSource.PORT_SPEED, speed);
  }

  public long nextDeadlineNanos() {
    return router == null ? NEVER : router.nextDeadlineNanos();
  }

  public void onDeadline(long nowNanos) {
    if (router != null) {
      // First, so that it shares the packet of the router's periodic messages.
      ReferenceMessage due = reference.poll(nowNanos, router.mainAddress());
      if (due != null) {
        router.flood(nowNanos, ReferenceMessage.TYPE, ReferenceRate.VALIDITY_NANOS, due.encode());
      }
      router.onDeadline(nowNanos);
    }
  }

  /** The driver's clock has stood still for so long, as while the process was frozen. */
  public void onStall(long nowNanos, long stalledNanos) {
    if (router != null) {
      router.onStall(nowNanos, stalledNanos);
    }
  }

  /** Asks the neighbours to keep their links while this node is restarted. */
  public void announcePause(long nowNanos) {
    if (router != null) {
      router.announcePause(nowNanos);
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
    tables
        .links()
        .forEach(
            link ->
                radioLinks.computeIfAbsent(
                    link,
                    each -> linkLayer.of(each.interfaceName()).radioLink(nowNanos, each.remote())));
    return new NodeSnapshot(
        tables,
        linkLayer.radios(),
        Collections.unmodifiableMap(radioLinks),
        announcements.networks(config),
        authentication.verdicts(),
        Map.copyOf(heardNanos),
        referenceState(nowNanos));
  }

  // What follows is kept for programs written against 0.2.0. Each names the part that replaces it.

  @Deprecated(since = "0.3.0")
  public void announceRoutes(long nowNanos, Set<Prefix> networks) {
    announcements().offerKernelRoutes(nowNanos, networks);
  }

  @Deprecated(since = "0.3.0")
  public List<Prefix> networks() {
    return announcements().networks();
  }

  @Deprecated(since = "0.3.0")
  public void setUplinkSpeed(long nowNanos, Global.@Nullable Speed speed) {
    gateways().setUplinkSpeed(nowNanos, speed);
  }

  @Deprecated(since = "0.3.0")
  public GatewayView gateways(@Nullable Address inUse) {
    return gateways().view(inUse);
  }

  @Deprecated(since = "0.3.0")
  public void filterGateways(long nowNanos, GatewayFilter filter) {
    gateways().filter(nowNanos, filter);
  }

  @Deprecated(since = "0.3.0")
  public void flood(long nowNanos, int type, long validityNanos, ByteBuffer body) {
    messages().flood(nowNanos, type, validityNanos, Message.MAX_TTL, body);
  }

  @Deprecated(since = "0.3.0")
  public void flood(long nowNanos, int type, long validityNanos, int ttl, ByteBuffer body) {
    messages().flood(nowNanos, type, validityNanos, ttl, body);
  }

  @Deprecated(since = "0.3.0")
  public List<Adjacency> adjacencies(long nowNanos) {
    return messages().adjacencies(nowNanos);
  }

  @Deprecated(since = "0.3.0")
  public void onDlepRadios(long nowNanos, String interfaceName, @Nullable List<Radio> radios) {
    dlep().onRadios(nowNanos, interfaceName, radios);
  }

  @Deprecated(since = "0.3.0")
  public List<Address> onDlepDown(long nowNanos, String interfaceName, MacAddress station) {
    return dlep().onDown(nowNanos, interfaceName, station);
  }

  @Deprecated(since = "0.3.0")
  public @Nullable DlepState dlepState(String interfaceName) {
    return dlep().state(interfaceName);
  }

  @Deprecated(since = "0.3.0")
  public void onReport(long nowNanos, String interfaceName, Report report) {
    radios().onReport(nowNanos, interfaceName, report);
  }

  @Deprecated(since = "0.3.0")
  public void onHookLost(String interfaceName) {
    radios().onHookLost(interfaceName);
  }

  @Deprecated(since = "0.3.0")
  public RadioLevel level(String interfaceName) {
    return radios().level(interfaceName);
  }

  @Deprecated(since = "0.3.0")
  public MapShelf maps(String interfaceName) {
    return radios().maps(interfaceName);
  }

  @Deprecated(since = "0.3.0")
  public List<Rate> rates(String interfaceName, MacAddress station) {
    return radios().rates(interfaceName, station);
  }

  @Deprecated(since = "0.3.0")
  public Trial startTrial(long nowNanos, String interfaceName, MacAddress station, int seconds)
      throws TrialException {
    return radios().startTrial(nowNanos, interfaceName, station, seconds);
  }

  @Deprecated(since = "0.3.0")
  public Map<Address, RadioLink> radioLinks(long nowNanos, String interfaceName) {
    return radios().links(nowNanos, interfaceName);
  }

  @Deprecated(since = "0.3.0")
  public List<Address> unmatched(long nowNanos, String interfaceName) {
    return radios().unmatched(nowNanos, interfaceName);
  }

  @Deprecated(since = "0.3.0")
  public void onResolved(String interfaceName, Address neighbor, MacAddress mac) {
    radios().onResolved(interfaceName, neighbor, mac);
  }
}
