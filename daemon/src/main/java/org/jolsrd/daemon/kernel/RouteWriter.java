package org.jolsrd.daemon.kernel;

import static java.util.Objects.requireNonNull;
import static org.jolsrd.olsr.Nanos.NEVER;
import static org.jolsrd.olsr.Nanos.SECOND;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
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

  private static final class Slot {
    @Nullable KernelRoute wanted;
    @Nullable KernelRoute installed;
    boolean queued;
  }

  private record Refusal(long retryNanos, long pauseNanos) {}

  private final RouteTable kernel;
  private final Map<Prefix, Slot> slots = new HashMap<>();
  private final Deque<Prefix> queue = new ArrayDeque<>();
  private final Map<Prefix, Refusal> refusals = new HashMap<>();
  private long retryNanos = NEVER;

  public RouteWriter(RouteTable kernel) {
    this.kernel = kernel;
  }

  public @Nullable KernelRoute wanted(Prefix destination) {
    Slot slot = slots.get(destination);
    return slot == null ? null : slot.wanted;
  }

  public void set(KernelRoute route) {
    Slot slot = slots.computeIfAbsent(route.destination(), unused -> new Slot());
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
    return queue.isEmpty() ? retryNanos : 0;
  }

  public void onDeadline(long nowNanos) {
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
    slots.keySet().forEach(this::remove);
    while (!queue.isEmpty()) {
      write(nowNanos, queue.remove());
    }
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
    KernelRoute wanted = slot.wanted;
    KernelRoute old = slot.installed;
    try {
      // The new route comes before the old one goes, so that no packet finds neither.
      if (wanted != null && !wanted.equals(old)) {
        kernel.replace(wanted);
      }
      slot.installed = wanted;
      if (old != null && (wanted == null || !wanted.sharesSlotWith(old))) {
        kernel.delete(old);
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

  private void onRefused(long nowNanos, Prefix destination, IOException cause) {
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
