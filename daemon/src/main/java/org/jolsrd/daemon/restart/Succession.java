package org.jolsrd.daemon.restart;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.jolsrd.olsr.Nanos.MILLISECOND;
import static org.jolsrd.olsr.Nanos.SECOND;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jolsrd.daemon.config.Config;
import org.jolsrd.daemon.config.InterfaceConfig;
import org.jolsrd.daemon.io.AtomicFile;
import org.jolsrd.daemon.io.Folders;
import org.jolsrd.daemon.io.Loop;
import org.jolsrd.daemon.io.Worker;
import org.jolsrd.daemon.kernel.HostSetup;
import org.jolsrd.daemon.kernel.RouteJournal;
import org.jolsrd.daemon.kernel.RouteWriter;
import org.jolsrd.daemon.node.Node;
import org.jolsrd.daemon.util.Log;
import org.jolsrd.daemon.util.Text;
import org.jolsrd.netlink.Rtnetlink;
import org.jolsrd.olsr.InterfaceSettings;
import org.jolsrd.olsr.RouterMemory;
import org.jolsrd.olsr.internal.local.RestartState;
import org.jolsrd.olsr.net.Family;
import org.jspecify.annotations.Nullable;

/** Takes over from a process that was killed or restarted, and keeps ready for the next. */
public final class Succession {
  private static final long SAVE_NANOS = 5 * SECOND;

  /** A large mesh's aliases and networks take longer to write, so that is done more rarely. */
  private static final long SAVE_NANOS_PER_ENTRY = 10 * MILLISECOND;

  private static final long MAX_SAVE_NANOS = 30 * SECOND;

  private static final long IN_STEP_POLL_NANOS = 250 * MILLISECOND;

  private final Rtnetlink kernel;
  private final Worker disk;
  private final Node node;
  private final HostSetup host;
  private final Loop.Alarm alarm;
  private final Loop.Alarm release;
  private RouteJournal journal = RouteJournal.none();
  private @Nullable Path file;
  private @Nullable Checkpoint inherited;
  private @Nullable RouterMemory resumed;
  private boolean inCharge;
  private @Nullable RouteWriter adopter;
  private long relearntNanos;
  private long saveNanos = SAVE_NANOS;

  public Succession(
      Family family, Rtnetlink kernel, Loop loop, Worker disk, Node node, HostSetup host) {
    this.kernel = kernel;
    this.disk = disk;
    this.node = node;
    this.host = host;
    alarm = loop.alarm(this::save);
    release = loop.alarm(this::releaseIfInStep);
    try {
      Path folder = Folders.runtime(family);
      journal = RouteJournal.open(folder.resolve("routes"));
      file = folder.resolve("checkpoint");
      Checkpoint found =
          Files.exists(file) ? Checkpoint.read(new String(Files.readAllBytes(file), UTF_8)) : null;
      inherited =
          found != null
                  && found.namespace() == kernel.namespaceCookie()
                  && found.monotonicNanos() <= System.nanoTime()
              ? found
              : null;
    } catch (IOException e) {
      Log.info("a restart will not find this daemon's routes: {}", Text.cause(e));
    }
  }

  public RouteJournal journal() {
    return journal;
  }

  /** Call before any interface is attached. */
  public void resumeNode() {
    if (inherited != null) {
      node.resumeReference(
          Loop.nowNanos(), inherited.reference(), System.nanoTime() - inherited.monotonicNanos());
    }
    RouterMemory memory = inherited == null ? null : inherited.router();
    if (inherited != null && memory != null) {
      long ageNanos = System.nanoTime() - inherited.monotonicNanos();
      resumed = RestartState.aged(memory, ageNanos, Loop.nowNanos());
      node.resume(resumed);
    }
  }

  /** Call once the start has worked, so that one that fails leaves the old routes alone. */
  public void takeOver(Config config, RouteWriter routes) throws IOException {
    if (inherited != null) {
      host.inherit(config, inherited.host());
    }
    int adopted =
        routes.adopt(
            Loop.nowNanos(),
            journal.takeOver(kernel, inherited != null),
            relearnNanos(config),
            node::hasRelearnt);
    if (adopted > 0) {
      Log.info("adopted {} routes from an earlier process", adopted);
      adopter = routes;
      relearntNanos = Loop.nowNanos() + relearnNanos(config);
      release.ringWithin(IN_STEP_POLL_NANOS);
    }
    inCharge = true;
    write(inherited == null ? node.memory() : resumed, host.changes());
    alarm.ringWithin(saveNanos);
  }

  /** Among nodes that repair, a route that has changed meanwhile need not wait for timers. */
  private void releaseIfInStep() {
    long nowNanos = Loop.nowNanos();
    if (adopter != null && node.isInStep(nowNanos)) {
      adopter.releaseBy(nowNanos);
    } else if (nowNanos < relearntNanos) {
      release.ringWithin(IN_STEP_POLL_NANOS);
    }
  }

  /** Time for the neighbours' HELLOs, and then for two TCs if they keep timers like ours. */
  private long relearnNanos(Config config) {
    long helloNanos =
        resumed == null
            ? 0
            : resumed.state().helloNanos().values().stream().max(Long::compare).orElse(0L);
    long nanos = RouteWriter.MIN_RELEARN_NANOS;
    for (InterfaceConfig each : config.interfaces()) {
      InterfaceSettings settings = each.settings(false);
      nanos =
          Math.max(
              nanos,
              2
                  * (Math.max(helloNanos, settings.hello().intervalNanos())
                      + settings.tc().intervalNanos()));
    }
    return nanos;
  }

  public void saveSoon() {
    if (inCharge) {
      alarm.ringWithin(saveNanos / 5);
    }
  }

  /** After a real stop the links are gone, but others hold on to our numbers and rate. */
  public void handOver(boolean keepingRoutes) {
    alarm.cancel();
    release.cancel();
    RouterMemory memory = node.memory();
    if (inCharge) {
      write(
          keepingRoutes || memory == null ? memory : memory.withoutLinks().with(RestartState.NONE),
          keepingRoutes ? host.changes() : HostSetup.Changes.NONE);
    }
    inCharge = false;
  }

  private void save() {
    write(node.memory(), host.changes());
    alarm.ringWithin(saveNanos);
  }

  private void write(@Nullable RouterMemory memory, HostSetup.Changes changes) {
    Path path = file;
    if (path == null) {
      return;
    }
    RestartState state = memory == null ? RestartState.NONE : memory.state();
    saveNanos =
        Math.max(
            SAVE_NANOS,
            Math.min(
                MAX_SAVE_NANOS,
                (state.aliases().size() + state.networks().size()) * SAVE_NANOS_PER_ENTRY));
    Checkpoint checkpoint =
        new Checkpoint(
            kernel.namespaceCookie(),
            System.nanoTime(),
            memory == null ? null : memory.with(state.shiftedBy(-Loop.nowNanos())),
            changes,
            node.referenceMemory(Loop.nowNanos()));
    disk.execute(
        () -> {
          try {
            AtomicFile.write(path, checkpoint.write());
          } catch (IOException e) {
            Log.warnOnce("cannot write {}: {}", path, Text.cause(e));
          }
        });
  }
}
