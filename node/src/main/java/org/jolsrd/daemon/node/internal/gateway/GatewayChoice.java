package org.jolsrd.daemon.node.internal.gateway;

import static org.jolsrd.olsr.Nanos.MILLISECOND;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jolsrd.daemon.node.internal.gateway.GatewayReport.Candidate;
import org.jolsrd.daemon.node.internal.gateway.GatewayReport.State;
import org.jolsrd.olsr.Route;
import org.jolsrd.olsr.internal.topology.GatewayView;
import org.jolsrd.olsr.internal.topology.GatewayView.Offer;
import org.jolsrd.olsr.net.Address;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the gateway that a client tunnels to, and stays with it: a change breaks every connection
 * through its NAT.
 *
 * <p>A gateway lives for as long as the route to it does. Echoes through the tunnel settle only
 * what a route cannot tell: whether a gateway ends tunnels at all, and whether a route that has
 * suddenly become dear still leads anywhere.
 */
public final class GatewayChoice {
  /** How often {@link #tick} must be called. */
  public static final long TICK_NANOS = 100 * MILLISECOND;

  /** A silent gateway gets so many more echoes once another way is known to work. */
  private static final int LAST_CHANCES = 4;

  /** Routes come and go while a restarted node relearns the mesh, so only echoes count then. */
  private static final int SETTLING_TICKS = 300;

  private static final String NO_ANSWER = "it answers no ping through a tunnel";

  private final Consumer<Address> echo;
  private final Stability stability = new Stability();
  private final Refusals refusals = new Refusals();
  private final CostWatch ownCost = new CostWatch();
  private final CostWatch plainCost = new CostWatch();
  private GatewayRules rules;
  private GatewayView view = GatewayView.EMPTY;
  private long periodStartNanos = Long.MIN_VALUE;
  private boolean hasUplink;

  private @Nullable Address inUse;
  private boolean described;
  private String reason = "";

  /** Why the last gateway was left, while its successor is sought without the usual wait. */
  private @Nullable String loss;

  /** Of the gateway that is to be used next. */
  private @Nullable Probe trial;

  /** Of the gateway in use, until the mesh has borne out what an earlier process left. */
  private @Nullable Probe confirmation;

  /** Of the gateway in use, since the route to it became dear. */
  private @Nullable Probe doubt;

  private boolean plainRouteIsSound;
  private int chancesLeft;
  private int settlingTicks;

  /** {@code echo} sends one echo request through a tunnel to a gateway. */
  public GatewayChoice(GatewayRules rules, Consumer<Address> echo) {
    this.rules = rules;
    this.echo = echo;
  }

  public void reconfigure(GatewayRules next) {
    rules = next;
  }

  public @Nullable Address inUse() {
    return inUse;
  }

  /** Why the gateway in use was chosen, or why the last one was left. */
  public String reason() {
    return reason;
  }

  public boolean awaitsAnswers() {
    return trial != null || confirmation != null || doubt != null;
  }

  /** Carries on with the tunnel of an earlier process. */
  public void adopt(Address gateway) {
    use(gateway, "its tunnel was adopted from an earlier process");
    settlingTicks = SETTLING_TICKS;
    confirmation = new Probe(gateway);
  }

  public void onAnswer(long nowNanos, Address gateway) {
    Stream.of(trial, confirmation, doubt)
        .filter(Objects::nonNull)
        .forEach(probe -> probe.onAnswer(nowNanos, gateway));
  }

  /** The kernel would not make the tunnel to the gateway in use. */
  public void onTunnelRefused(long nowNanos, String cause) {
    if (inUse != null) {
      refusals.add(nowNanos, inUse, cause);
      leave(cause);
    }
  }

  /**
   * Looks at the mesh, after which {@link #inUse} may have changed.
   *
   * @param mesh lists the gateway in use for as long as that announces a default route
   * @param ownUplink whether this node announces a default route itself
   * @param relearnt whether what the mesh has not told since the start is truly gone
   */
  public void tick(long nowNanos, GatewayView mesh, boolean ownUplink, BooleanSupplier relearnt) {
    view = mesh;
    hasUplink = ownUplink;
    refusals.retain(mesh.offers().stream().map(Offer::node).collect(Collectors.toSet()));
    if (inUse != null) {
      review(nowNanos, inUse, relearnt);
    }
    if (nowNanos - rules.periodNanos() >= periodStartNanos) {
      periodStartNanos = nowNanos;
      Offer best = bestRival(nowNanos);
      Offer current = offer(inUse);
      boolean leads = best != null && current != null && rules.undercuts(best, current);
      stability.onPeriod(mesh.nodeCount(), best != null && leads ? best.node() : null);
      if (inUse != null) {
        refusals.forgive(inUse);
      }
    }
    seek(nowNanos);
    for (Probe probe : Arrays.asList(trial, confirmation, doubt)) {
      if (probe != null) {
        probe.send(nowNanos, echo);
      }
    }
  }

  private void review(long nowNanos, Address gateway, BooleanSupplier relearnt) {
    Offer offer = offer(gateway);
    settlingTicks = Math.max(0, settlingTicks - 1);
    boolean unheard =
        confirmation != null
            && (offer == null
                ? !described && !relearnt.getAsBoolean()
                : offer.route() == null && (settlingTicks > 0 || !relearnt.getAsBoolean()));
    String obstacle = offer == null ? "it no longer offers an uplink" : rules.obstacle(offer);
    if (hasUplink) {
      leave("this node has an uplink of its own");
    } else if (confirmation != null && confirmation.hasFailed()) {
      refusals.add(nowNanos, gateway, NO_ANSWER);
      leave(NO_ANSWER);
    } else if (obstacle != null && !unheard) {
      leave(obstacle);
    } else if (offer != null && !unheard) {
      if (described && offer.uplink() == null) {
        // It may have switched SmartGateway off, and its end of the tunnel with it.
        confirmation = new Probe(gateway);
      } else if (confirmation != null && confirmation.isAnswered() && settlingTicks == 0) {
        confirmation = null;
      }
      described = offer.uplink() != null;
      watchCost(offer);
    }
  }

  private void watchCost(Offer offer) {
    Route plain = view.plainRoute();
    boolean plainJumped = plainCost.hasJumped(plain);
    if (doubt != null && doubt.isAnswered()) {
      doubt = null;
      ownCost.forget();
    }
    if (ownCost.hasJumped(offer.route()) && doubt == null) {
      doubt = new Probe(offer.node());
      chancesLeft = LAST_CHANCES;
      // When this node's own link fades, every route becomes dear, and no change would help.
      plainRouteIsSound = plain != null && !plain.originator().equals(offer.node()) && !plainJumped;
    }
  }

  /** Tries the gateway that should be next, and changes to it once it has answered. */
  private void seek(long nowNanos) {
    if (trial != null && trial.hasFailed()) {
      refusals.add(nowNanos, trial.gateway, NO_ANSWER);
    }
    Offer best = hasUplink ? null : bestRival(nowNanos);
    if (best == null || !isDue(best)) {
      trial = null;
    } else if (trial == null
        || !(trial.gateway.equals(best.node()) || staysOnTrial(nowNanos, trial))) {
      trial = new Probe(best.node());
    }
    Address proven = trial != null && trial.isAnswered() ? trial.gateway : null;
    if (doubt != null && (proven != null || plainRouteIsSound) && --chancesLeft < 0) {
      refusals.add(nowNanos, doubt.gateway, NO_ANSWER);
      leave("it fell silent");
    }
    if (proven != null && doubt == null) {
      use(proven, whyChosen());
    } else if (best == null && loss != null) {
      // As in olsrd, the next gateway to appear is a first choice again.
      loss = null;
      stability.restart();
    }
  }

  /** Two gateways whose costs keep crossing must not keep each other from an answer. */
  private boolean staysOnTrial(long nowNanos, Probe running) {
    Offer offer = offer(running.gateway);
    return offer != null && isRival(nowNanos, offer) && isDue(offer);
  }

  private boolean isDue(Offer rival) {
    if (inUse != null) {
      return doubt != null || stability.leadPeriods(rival.node()) >= rules.stableCount();
    }
    // With a threshold olsrd does not wait either, since a poor first choice can be undone.
    return loss != null
        || rules.thresholdPercent() > 0
        || stability.calmPeriods() >= rules.stableCount();
  }

  private String whyChosen() {
    if (inUse != null) {
      return "it cost less than %d%% of %s for %d periods"
          .formatted(rules.thresholdPercent(), inUse, rules.stableCount());
    }
    return loss != null
        ? "it was the cheapest when " + loss
        : "it was the cheapest when the choice was made";
  }

  private @Nullable Offer bestRival(long nowNanos) {
    return view.offers().stream()
        .filter(offer -> isRival(nowNanos, offer))
        .min(rules.order())
        .orElse(null);
  }

  private boolean isRival(long nowNanos, Offer offer) {
    return !offer.node().equals(inUse)
        && offer.uplink() != null
        && rules.obstacle(offer) == null
        && !refusals.bars(nowNanos, offer.node());
  }

  private @Nullable Offer offer(@Nullable Address node) {
    return view.offers().stream().filter(each -> each.node().equals(node)).findAny().orElse(null);
  }

  private void use(Address gateway, String why) {
    inUse = gateway;
    reason = why;
    described = false;
    loss = null;
    trial = null;
    confirmation = null;
    ownCost.forget();
    plainCost.forget();
    stability.restart();
  }

  private void leave(String why) {
    loss = inUse + " was left: " + why;
    reason = loss;
    inUse = null;
    confirmation = null;
    doubt = null;
  }

  public GatewayReport report() {
    List<Candidate> candidates =
        view.offers().stream().sorted(rules.order()).map(this::candidate).toList();
    return new GatewayReport(inUse, inUse != null ? reason : whyNone(candidates), candidates);
  }

  private String whyNone(List<Candidate> candidates) {
    if (hasUplink) {
      return "this node has an uplink of its own";
    } else if (trial != null) {
      return trial.gateway + " is being tried";
    } else if (candidates.stream().anyMatch(each -> each.state() == State.USABLE)) {
      return "the mesh has kept its size for %d of %d periods"
          .formatted(stability.calmPeriods(), rules.stableCount());
    }
    return candidates.isEmpty() ? "no node offers an uplink" : "no gateway can be used";
  }

  private Candidate candidate(Offer offer) {
    double cost = rules.cost(offer);
    String obstacle = rules.obstacle(offer);
    String refusal = refusals.cause(offer.node());
    if (offer.node().equals(inUse)) {
      return new Candidate(offer, cost, State.IN_USE, doubt == null ? "" : "it may be silent");
    } else if (obstacle != null) {
      return new Candidate(offer, cost, State.UNUSABLE, obstacle);
    } else if (refusal != null) {
      return new Candidate(offer, cost, State.FAILED, refusal);
    }
    return new Candidate(offer, cost, State.USABLE, whyPassedOver(offer));
  }

  private String whyPassedOver(Offer offer) {
    Offer current = offer(inUse);
    if (current == null || rules.cost(offer) >= rules.cost(current)) {
      return "";
    } else if (rules.undercuts(offer, current)) {
      return "under the threshold for %d of %d periods"
          .formatted(stability.leadPeriods(offer.node()), rules.stableCount());
    }
    return rules.thresholdPercent() == 0
        ? "cheaper, but SmartGatewayThreshold is 0"
        : "cheaper, but not under the threshold";
  }
}
