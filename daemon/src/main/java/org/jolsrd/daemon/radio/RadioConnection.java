package org.jolsrd.daemon.radio;

import static org.jolsrd.olsr.Nanos.SECOND;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import org.jolsrd.daemon.io.Loop;
import org.jolsrd.daemon.io.Worker;
import org.jolsrd.daemon.kernel.Binding;
import org.jolsrd.daemon.node.internal.NodeRadios;
import org.jolsrd.daemon.util.Log;
import org.jolsrd.daemon.util.Text;
import org.jolsrd.netlink.Rtnetlink;
import org.jolsrd.rate.hook.HookClient;
import org.jolsrd.rate.hook.Order;
import org.jolsrd.rate.hook.Report;
import org.jspecify.annotations.Nullable;

/** Keeps one interface connected to its hook, and matches the hook's stations to neighbours. */
final class RadioConnection implements Closeable {
  private static final long POLL_NANOS = SECOND;

  /** A hook repeats its "radio" line every second, so one that is silent this long hangs. */
  private static final long SILENCE_NANOS = 10 * SECOND;

  private static final long HOOK_START_NANOS = SECOND / 4;

  private record Session(HookClient client, Runnable unwatch) {}

  private final Binding binding;
  private final String name;
  private final Path socket;
  private final @Nullable HookProcess hook;
  private final Loop loop;
  private final NodeRadios node;
  private final Rtnetlink kernel;
  private final Loop.Alarm poll;
  private final Worker connector = new Worker("connect");
  private @Nullable Session session;
  private boolean connecting;
  private boolean closed;
  private long heardNanos;
  private String state = "";
  private int earlyFailures;

  RadioConnection(
      Binding binding,
      Path socket,
      @Nullable HookProcess hook,
      Loop loop,
      NodeRadios node,
      Rtnetlink kernel) {
    this.hook = hook;
    this.binding = binding;
    this.name = binding.attachment().name();
    this.socket = socket;
    this.loop = loop;
    this.node = node;
    this.kernel = kernel;
    this.poll = loop.alarm(this::poll);
    poll.ringWithin(hook == null ? 0 : HOOK_START_NANOS);
  }

  Binding binding() {
    return binding;
  }

  /** Orders are answers to reports, and leave when the reports at hand have been read. */
  void send(Order order) {
    if (session != null) {
      session.client.send(order);
    }
  }

  private void poll() {
    poll.ringWithin(POLL_NANOS);
    if (session == null) {
      connectSoon();
    } else if (Loop.nowNanos() - heardNanos > SILENCE_NANOS) {
      if (hook != null) {
        hook.kill();
      }
      lose(new IOException("the hook is silent"));
    }
    Resolver.resolveUnmatched(node, kernel, binding);
  }

  /** The first attempt loads the socket library, which takes longer than routing may wait. */
  private void connectSoon() {
    if (connecting) {
      return;
    }
    connecting = true;
    connector.execute(
        () -> {
          try {
            HookClient client = HookClient.connect(socket);
            loop.execute(() -> onConnected(client));
          } catch (IOException e) {
            loop.execute(() -> onRefused(e));
          } catch (RuntimeException | LinkageError e) {
            loop.execute(() -> onRefused(new IOException("jnr-unixsocket failed: " + e, e)));
          }
        });
  }

  private void onConnected(HookClient client) {
    connecting = false;
    if (closed) {
      close(client);
    } else {
      session = new Session(client, loop.watch(client.fd(), () -> read(client)));
      heardNanos = Loop.nowNanos();
    }
  }

  private void onRefused(IOException cause) {
    connecting = false;
    if (!closed) {
      lose(cause);
    }
  }

  private void read(HookClient client) {
    try {
      client.read(
          this::onReport,
          bad -> Log.warn("{}: the hook sent {}", name, String.valueOf(bad.getMessage())));
      client.flush();
    } catch (IOException e) {
      lose(e);
    }
  }

  private void onReport(Report report) {
    heardNanos = Loop.nowNanos();
    node.onReport(heardNanos, name, report);
    if (report instanceof Report.Radio) {
      announce(node.level(name).name(), node.level(name).description());
    }
  }

  private void lose(IOException cause) {
    disconnect();
    // A hook that was only just started may not be listening yet.
    if (hook != null && state.isEmpty() && ++earlyFailures < 5) {
      return;
    }
    announce(
        "lost",
        "no hook at "
            + socket
            + " ("
            + Text.cause(cause)
            + "); links are rated by reception until it is there");
  }

  private void announce(String newState, String text) {
    if (!state.equals(newState)) {
      state = newState;
      Log.info("{}: {}", name, text);
    }
  }

  private void disconnect() {
    if (session != null) {
      session.unwatch.run();
      close(session.client);
      session = null;
      node.onHookLost(name);
    }
  }

  private void close(HookClient client) {
    try {
      client.close();
    } catch (IOException e) {
      Log.debug("{}: closing the hook's socket: {}", name, Text.cause(e));
    }
  }

  @Override
  public void close() {
    closed = true;
    poll.cancel();
    disconnect();
    if (hook != null) {
      hook.close();
    }
  }
}
