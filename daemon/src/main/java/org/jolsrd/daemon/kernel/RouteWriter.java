package org.jolsrd.daemon.kernel;

import static java.util.Objects.requireNonNull;
import static org.jolsrd.olsr.Nanos.NEVER;
import static org.jolsrd.olsr.Nanos.SECOND;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jolsrd.daemon.util.Log;
import org.jolsrd.daemon.util.Text;
import org.jolsrd.netlink.KernelRoute;
import org.jolsrd.netlink.RouteTable;
import org.jolsrd.olsr.net.Prefix;
import org.jspecify.annotations.Nullable;

/** Brings the kernel's routes in line with the wanted ones, a bounded number at a time. */
public final class RouteWriter {
  private static final int WRITES_PER_TURN = 64;
  private static final long FIRST_RETRY_NANOS = SECOND;
  private static final long LAST_RETRY_NANOS = 256 * SECOND;

  /** Near nodes have sent two TCs by then, so what the router wants is worth having. */
  private static final long RELEARN_NANOS = 10 * SECOND;

  /** Under fish-eye, olsrd lets far nodes hear one TC in 40 s. */
  private static final long MAX_RELEARN_NANOS = 60 * SECOND;

  private static final class Slot {
    @Nullable KernelRoute wanted;
    @Nullable KernelRoute installed;
    int journalEntry = RouteJournal.NO_ENTRY;
    boolean queued;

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
  private long refusalCount;
  private long adoptedNanos;
  private long releaseNanos = NEVER;
  private boolean relearning;

  public RouteWriter(RouteTable kernel, RouteJournal journal) {
    this.kernel = kernel;
    this.journal = journal;
  }

  /** Takes over routes, each with its entry in the journal, and returns how many. */
  public int adopt(long nowNanos, Map<KernelRoute, Integer> routes) throws IOException {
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
    adoptedNanos = nowNanos;
    releaseNanos = routes.isEmpty() ? NEVER : nowNanos + RELEARN_NANOS;
    return slots.size();
  }

  public boolean isEmpty() {
    return slots.isEmpty();
  }

  public boolean isOurs(KernelRoute route) {
    Slot slot = slots.get(route.destination());
    return slot != null && route.equals(slot.installed);
  }

  public List<KernelRoute> wanted() {
    return slots.values().stream().map(slot -> slot.wanted).filter(Objects::nonNull).toList();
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
    relearning |= slot.adopted && slot.wanted == null;
    slot.adopted &= !route.equals(slot.installed);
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
    Slot slot = slots.get(route.destination());
    if (slot != null && slot.installed != null && slot.installed.sharesSlotWith(route)) {
      slot.installed = null;
      enqueue(route.destination(), slot);
    }
  }

  /** Reads the kernel's table, and puts back what is missing from it. */
  public void audit() throws IOException {
    Set<KernelRoute> present =
        new HashSet<>(kernel.routes(route -> slots.containsKey(route.destination())));
    slots.forEach(
        (destination, slot) -> {
          if (slot.installed != null && !present.contains(slot.installed)) {
            slot.installed = null;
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

  /** Routes that nobody wants wait on for as long as others are still being found again. */
  private void release(long nowNanos) {
    boolean patient = relearning && nowNanos - adoptedNanos < MAX_RELEARN_NANOS;
    relearning = false;
    releaseNanos = NEVER;
    slots.forEach(
        (destination, slot) -> {
          if (slot.adopted && slot.wanted == null && patient) {
            releaseNanos = nowNanos + RELEARN_NANOS;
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
    if (slot.adopted && slot.installed != null) {
      return;
    }
    slot.adopted = false;
    KernelRoute wanted = slot.wanted;
    KernelRoute old = slot.installed;
    try {
      if (wanted == null || !wanted.equals(old)) {
        replace(slot, old, wanted);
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

  /** The new route comes before the old one goes, so that no packet finds neither. */
  private void replace(Slot slot, @Nullable KernelRoute old, @Nullable KernelRoute wanted)
      throws IOException {
    int spareEntry = wanted == null ? RouteJournal.NO_ENTRY : journal.note(wanted);
    try {
      if (wanted != null) {
        kernel.replace(wanted);
      }
      int oldEntry = slot.journalEntry;
      slot.installed = wanted;
      slot.journalEntry = spareEntry;
      spareEntry = oldEntry;
      if (old != null && (wanted == null || !wanted.sharesSlotWith(old))) {
        kernel.delete(old);
      }
    } finally {
      journal.erase(spareEntry);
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
