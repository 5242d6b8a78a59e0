package org.jolsrd.daemon.kernel;

import static java.util.Objects.requireNonNull;
import static org.jolsrd.olsr.Nanos.NEVER;
import static org.jolsrd.olsr.Nanos.SECOND;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.LongPredicate;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jolsrd.daemon.util.Log;
import org.jolsrd.daemon.util.Text;
import org.jolsrd.netlink.KernelRoute;
import org.jolsrd.netlink.RouteTable;
import org.jolsrd.olsr.net.Prefix;
import org.jspecify.annotations.Nullable;

/**
 * Brings the kernel's routes in line with the wanted ones, a bounded number at a time. It
 * overwrites only its own: where the host has a route with the same metric, ours takes the next one
 * up.
 */
public final class RouteWriter {
  private static final int WRITES_PER_TURN = 64;
  private static final int MAX_STEPS_BEHIND = 16;
  private static final long FIRST_RETRY_NANOS = SECOND;
  private static final long LAST_RETRY_NANOS = 256 * SECOND;

  /** Near nodes have sent two TCs by then at olsrd's defaults; slower timers take longer. */
  public static final long MIN_RELEARN_NANOS = 10 * SECOND;

  private static final class Slot {
    @Nullable KernelRoute wanted;
    @Nullable KernelRoute installed;
    int journalEntry = RouteJournal.NO_ENTRY;
    boolean queued;

    /** How far above the wanted metric ours stands. It stays there, so the host's can come back. */
    int stepsBehind;

    /** The kernel may have dropped the installed route. */
    boolean unsure;

    /** A route of the host's has joined the installed one at its metric. */
    boolean crowded;

    /** Installed by an earlier process, and left alone until the mesh has been relearnt. */
    boolean adopted;
  }

  private record Refusal(long retryNanos, long pauseNanos) {}

  private final RouteTable kernel;
  private final Map<Prefix, Slot> slots = new HashMap<>();
  private final Deque<Prefix> queue = new ArrayDeque<>();
  private final Map<Prefix, Refusal> refusals = new HashMap<>();
  private long retryNanos = NEVER;

  private final RouteJournal journal;
  private Leftovers leftovers = Leftovers.NONE;
  private long refusalCount;
  private long releaseNanos = NEVER;
  private long relearnNanos = MIN_RELEARN_NANOS;
  private LongPredicate hasRelearnt = nowNanos -> true;

  public RouteWriter(RouteTable kernel, RouteJournal journal) {
    this.kernel = kernel;
    this.journal = journal;
  }

  /** Takes over routes, each with its entry in the journal, and returns how many. */
  public int adopt(long nowNanos, Map<KernelRoute, Integer> routes) throws IOException {
    return adopt(nowNanos, routes, MIN_RELEARN_NANOS, unused -> true);
  }

  /**
   * As the other, for a mesh with timers of its own.
   *
   * @param relearnNanos how long adopted routes stay as they are
   * @param hasRelearnt given the time, whether a route that is still not wanted may go
   */
  public int adopt(
      long nowNanos, Map<KernelRoute, Integer> routes, long relearnNanos, LongPredicate hasRelearnt)
      throws IOException {
    this.relearnNanos = relearnNanos;
    this.hasRelearnt = hasRelearnt;
    for (Map.Entry<KernelRoute, Integer> route : routes.entrySet()) {
      Slot slot = slots.computeIfAbsent(route.getKey().destination(), unused -> new Slot());
      if (slot.installed == null) {
        slot.installed = route.getKey();
        slot.journalEntry = route.getValue();
        slot.adopted = true;
      } else {
        // The earlier process died between adding a route and removing the one before it.
        kernel.delete(route.getKey());
        journal.erase(route.getValue());
      }
    }
    releaseNanos = routes.isEmpty() ? NEVER : nowNanos + relearnNanos;
    return slots.size();
  }

  /** Ends the wait of the adopted routes, since the mesh has been relearnt sooner. */
  public void releaseBy(long nanos) {
    releaseNanos = Math.min(releaseNanos, nanos);
  }

  /** Lets what a killed olsrd left on these interfaces be overwritten. Call after adopting. */
  void findLeftovers(int protocol, Set<Integer> interfaceIndexes) throws IOException {
    leftovers =
        Leftovers.among(
            kernel.routes(
                route ->
                    route.protocol() == protocol
                        && interfaceIndexes.contains(route.interfaceIndex())
                        && !isOurs(route)));
  }

  public boolean isEmpty() {
    return slots.isEmpty();
  }

  public boolean isOurs(KernelRoute route) {
    Slot slot = slots.get(route.destination());
    return slot != null && route.equals(slot.installed);
  }

  public List<KernelRoute> wanted() {
    return slots.values().stream()
        .map(
            slot ->
                slot.wanted == null
                    ? null
                    : slot.wanted.withMetric(slot.wanted.metric() + slot.stepsBehind))
        .filter(Objects::nonNull)
        .toList();
  }

  Map<Prefix, KernelRoute> installed() {
    return slots.values().stream()
        .map(slot -> slot.installed)
        .filter(Objects::nonNull)
        .collect(Collectors.toMap(KernelRoute::destination, route -> route));
  }

  /** How often the kernel has refused a change. */
  public long refusals() {
    return refusalCount;
  }

  public @Nullable KernelRoute wanted(Prefix destination) {
    Slot slot = slots.get(destination);
    return slot == null ? null : slot.wanted;
  }

  public void set(KernelRoute route) {
    Slot slot = slots.computeIfAbsent(route.destination(), unused -> new Slot());
    slot.adopted &= !route.equals(slot.installed);
    if (slot.wanted != null && slot.wanted.metric() != route.metric()) {
      slot.stepsBehind = 0;
    }
    slot.wanted = route;
    enqueue(route.destination(), slot);
  }

  public void remove(Prefix destination) {
    Slot slot = slots.get(destination);
    if (slot != null) {
      slot.wanted = null;
      enqueue(destination, slot);
    }
  }

  /** Someone else removed a route; if it was ours, it is put back. */
  public void onDeleted(KernelRoute route) {
    leftovers.vacate(route);
    Slot slot = slots.get(route.destination());
    if (slot != null && slot.installed != null && slot.installed.sharesSlotWith(route)) {
      slot.unsure = true;
      enqueue(route.destination(), slot);
    }
  }

  /** Someone else added a route. If it is {@code alone} at the metric of ours, ours is gone. */
  void onAdded(KernelRoute route, boolean alone) {
    leftovers.vacate(route);
    Slot slot = slots.get(route.destination());
    if (slot == null || slot.installed == null || !slot.installed.sharesSlotWith(route)) {
      return;
    }
    // A request to delete ours would hit a twin just as well.
    if (alone || route.equals(slot.installed)) {
      slot.installed = null;
      journal.erase(slot.journalEntry);
      slot.journalEntry = RouteJournal.NO_ENTRY;
    } else {
      slot.crowded = true;
    }
    slot.adopted = false;
    enqueue(route.destination(), slot);
  }

  /** Puts back whatever is missing from the kernel's table. */
  public void audit() throws IOException {
    audit(route -> true);
  }

  /** Offers routes to the kernel again, which costs the same however many others it holds. */
  void audit(Predicate<KernelRoute> atRisk) {
    slots.forEach(
        (destination, slot) -> {
          if (slot.installed != null && atRisk.test(slot.installed)) {
            slot.unsure = true;
            enqueue(destination, slot);
          }
        });
  }

  public long nextDeadlineNanos() {
    return queue.isEmpty() ? Math.min(retryNanos, releaseNanos) : 0;
  }

  public void onDeadline(long nowNanos) {
    if (releaseNanos <= nowNanos) {
      release(nowNanos);
    }
    if (retryNanos <= nowNanos) {
      retryNanos = NEVER;
      refusals.forEach(
          (destination, refusal) -> {
            if (refusal.retryNanos <= nowNanos) {
              enqueue(destination, requireNonNull(slots.get(destination)));
            } else {
              retryNanos = Math.min(retryNanos, refusal.retryNanos);
            }
          });
    }
    for (int writes = 0; writes < WRITES_PER_TURN && !queue.isEmpty(); writes++) {
      write(nowNanos, queue.remove());
    }
  }

  /** Removes every route now. */
  public void clear(long nowNanos) {
    slots.values().forEach(slot -> slot.adopted = false);
    slots.keySet().forEach(this::remove);
    while (!queue.isEmpty()) {
      write(nowNanos, queue.remove());
    }
  }

  /** Routes that nobody wants wait on for as long as the mesh is still being relearnt. */
  private void release(long nowNanos) {
    boolean patient = !hasRelearnt.test(nowNanos);
    releaseNanos = NEVER;
    slots.forEach(
        (destination, slot) -> {
          if (slot.adopted && slot.wanted == null && patient) {
            releaseNanos = nowNanos + relearnNanos;
          } else if (slot.adopted) {
            slot.adopted = false;
            enqueue(destination, slot);
          }
        });
  }

  /** Routes to neighbours go first: IPv6 checks a gateway against the route to it. */
  private void enqueue(Prefix destination, Slot slot) {
    if (!slot.queued) {
      slot.queued = true;
      if (slot.wanted != null && slot.wanted.gateway() == null) {
        queue.addFirst(destination);
      } else {
        queue.addLast(destination);
      }
    }
  }

  private void write(long nowNanos, Prefix destination) {
    Slot slot = requireNonNull(slots.get(destination));
    slot.queued = false;
    if (slot.adopted && isStillInstalled(slot)) {
      return;
    }
    slot.adopted = false;
    KernelRoute wanted = slot.wanted;
    try {
      if (wanted == null) {
        retire(slot, null, RouteJournal.NO_ENTRY);
      } else {
        install(slot, wanted);
      }
      refusals.remove(destination);
    } catch (IOException e) {
      onRefused(nowNanos, destination, e);
    }
    if (wanted == null) {
      slots.remove(destination);
      refusals.remove(destination);
    }
  }

  /** An adopted route is put back as it was, unless the kernel no longer takes it. */
  private boolean isStillInstalled(Slot slot) {
    try {
      if (slot.installed != null && slot.unsure) {
        kernel.add(slot.installed);
        slot.unsure = false;
      }
      return slot.installed != null;
    } catch (IOException e) {
      return false;
    }
  }

  private void install(Slot slot, KernelRoute wanted) throws IOException {
    for (int steps = slot.stepsBehind; steps <= MAX_STEPS_BEHIND; steps++) {
      if (place(slot, wanted.withMetric(wanted.metric() + steps))) {
        if (steps != slot.stepsBehind) {
          Log.info(
              "the host has its own route to {}; the mesh's stands behind it, at metric {}",
              wanted.destination(),
              wanted.metric() + steps);
        }
        slot.stepsBehind = steps;
        return;
      }
    }
    slot.stepsBehind = 0;
    throw new IOException(
        "cannot add the route to "
            + wanted.destination()
            + ": the host's own take up every metric near "
            + wanted.metric());
  }

  /** Tells whether the route's metric was free, or ours. */
  private boolean place(Slot slot, KernelRoute route) throws IOException {
    boolean inPlace = slot.installed != null && slot.installed.sharesSlotWith(route);
    if (inPlace && slot.crowded) {
      return false;
    }
    if (route.equals(slot.installed)) {
      if (slot.unsure) {
        kernel.add(route);
        slot.unsure = false;
      }
      return true;
    }
    int entry = journal.note(route);
    boolean placed = false;
    try {
      if (inPlace || leftovers.occupies(route)) {
        kernel.replace(route);
        leftovers.vacate(route);
        placed = true;
      } else {
        placed = kernel.add(route);
      }
    } finally {
      if (!placed) {
        journal.erase(entry);
      }
    }
    if (placed) {
      retire(slot, route, entry);
    }
    return placed;
  }

  /** The old route goes only after its successor has come, so that no packet finds neither. */
  private void retire(Slot slot, @Nullable KernelRoute successor, int journalEntry)
      throws IOException {
    KernelRoute old = slot.installed;
    int oldEntry = slot.journalEntry;
    slot.installed = successor;
    slot.journalEntry = journalEntry;
    slot.unsure = false;
    slot.crowded = false;
    try {
      if (old != null && (successor == null || !successor.sharesSlotWith(old))) {
        kernel.delete(old);
      }
    } finally {
      journal.erase(oldEntry);
    }
  }

  private void onRefused(long nowNanos, Prefix destination, IOException cause) {
    refusalCount++;
    Refusal earlier = refusals.get(destination);
    if (earlier == null) {
      Log.warn("kernel: {}", Text.cause(cause));
    }
    long pauseNanos =
        earlier == null ? FIRST_RETRY_NANOS : Math.min(LAST_RETRY_NANOS, 2 * earlier.pauseNanos);
    refusals.put(destination, new Refusal(nowNanos + pauseNanos, pauseNanos));
    retryNanos = Math.min(retryNanos, nowNanos + pauseNanos);
  }
}
