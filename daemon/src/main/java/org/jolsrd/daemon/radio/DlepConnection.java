package org.jolsrd.daemon.radio;

import static org.jolsrd.olsr.Nanos.SECOND;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jolsrd.daemon.config.DlepSettings;
import org.jolsrd.daemon.io.Loop;
import org.jolsrd.daemon.kernel.Binding;
import org.jolsrd.daemon.node.internal.NodeDlep;
import org.jolsrd.daemon.util.Log;
import org.jolsrd.daemon.util.Text;
import org.jolsrd.dlep.internal.ConnectionPoint;
import org.jolsrd.dlep.internal.DlepClient;
import org.jolsrd.dlep.internal.DlepEffects;
import org.jolsrd.dlep.internal.Radio;
import org.jolsrd.netlink.KernelInterface;
import org.jolsrd.netlink.Rtnetlink;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.net.MacAddress;
import org.jolsrd.olsr.net.Prefix;
import org.jspecify.annotations.Nullable;

/** Runs one interface's DLEP client on the routing loop, and tells the node what it learns. */
final class DlepConnection implements Closeable {
  /** Rates are sampled, so that a talkative radio costs no more than a quiet one. */
  private static final long BEAT_NANOS = SECOND;

  /** The kernel's events reach us for one family only, so the session's interface is polled. */
  private static final long SURVEY_NANOS = 5 * SECOND;

  private static final Prefix LINK_LOCAL = Prefix.parse("fe80::/10");

  private final Binding binding;
  private final String name;
  private final DlepSettings settings;
  private final String device;
  private final Loop loop;
  private final NodeDlep node;
  private final Runnable resolveUnmatched;
  private final Loop.Alarm beat;
  private final Loop.Alarm deadline;
  private long surveyDueNanos;
  private List<Prefix> networks = List.of();

  /** Null while the session's interface is missing or down. */
  private @Nullable Running running;

  DlepConnection(
      Binding binding, DlepSettings settings, Loop loop, NodeDlep node, Runnable resolveUnmatched) {
    this.binding = binding;
    this.settings = settings;
    this.loop = loop;
    this.node = node;
    this.resolveUnmatched = resolveUnmatched;
    name = binding.attachment().name();
    device = Objects.requireNonNullElse(settings.device(), binding.endpoint().device());
    beat = loop.alarm(this::onBeat);
    deadline = loop.alarm(this::onDeadline);
    beat.ringWithin(0);
  }

  /**
   * Whether the sessions can stay. The node itself reads which neighbour is behind which station.
   */
  boolean serves(@Nullable Binding other, DlepSettings next) {
    return binding.isSameRadio(other)
        && Objects.equals(settings.device(), next.device())
        && settings.radios().equals(next.radios());
  }

  private void onBeat() {
    beat.ringWithin(BEAT_NANOS);
    if (Loop.nowNanos() >= surveyDueNanos) {
      surveyDueNanos = Loop.nowNanos() + SURVEY_NANOS;
      try {
        survey();
      } catch (IOException e) {
        Log.warnOnce("{}: DLEP: {}", name, Text.cause(e));
      }
    }
    resolveUnmatched.run();
    node.onRadios(Loop.nowNanos(), name, running == null ? List.of() : running.client.radios());
  }

  private void survey() throws IOException {
    List<KernelInterface> views = new ArrayList<>();
    for (Family family : Family.values()) {
      try (Rtnetlink ofFamily = new Rtnetlink(family)) {
        ofFamily.interfaces().stream()
            .filter(each -> each.up() && each.name().equals(device))
            .forEach(views::add);
      }
    }
    networks =
        views.stream()
            .flatMap(view -> view.addresses().stream())
            .map(own -> new Prefix(own.address().truncate(own.prefixLength()), own.prefixLength()))
            .toList();
    int index = views.isEmpty() ? 0 : views.get(0).index();
    if (running != null && running.sockets.interfaceIndex() != index) {
      stop();
    }
    if (index == 0) {
      Log.warnOnce("{}: DLEP waits for {} to be up", name, device);
    } else if (running == null) {
      running = new Running(index);
      deadline.ringWithin(0);
    }
  }

  private void onDeadline() {
    if (running != null) {
      running.handle(client -> client.onDeadline(Loop.nowNanos()));
    }
  }

  private void stop() {
    deadline.cancel();
    if (running != null) {
      running.client.close(Loop.nowNanos());
      running.sockets.close();
      running = null;
    }
  }

  @Override
  public void close() {
    beat.cancel();
    stop();
    node.onRadios(Loop.nowNanos(), name, null);
  }

  /** A client and its sockets, for as long as the session's interface is up. */
  private final class Running implements DlepEffects {
    final DlepSockets sockets;
    final DlepClient client;

    Running(int index) {
      sockets = new DlepSockets(loop, device, index, this::handle);
      client =
          new DlepClient(
              Loop.nowNanos(),
              settings.radios().stream()
                  .map(radio -> new ConnectionPoint(radio.address(), radio.port()))
                  .toList(),
              binding.attachment().mac(),
              this);
    }

    /** An event may have been queued before the client was closed. */
    void handle(Consumer<DlepClient> event) {
      if (equals(running)) {
        event.accept(client);
        deadline.ringBy(client.nextDeadlineNanos());
      }
    }

    @Override
    public void discover(Address group, ByteBuffer signal) {
      sockets.discover(group, signal);
    }

    @Override
    public void connect(int connection, ConnectionPoint point) {
      sockets.connect(connection, point);
    }

    @Override
    public void send(int connection, ByteBuffer message) {
      sockets.send(connection, message);
    }

    @Override
    public void close(int connection) {
      sockets.close(connection);
    }

    @Override
    public boolean isOnLink(Address address) {
      return LINK_LOCAL.contains(address)
          || networks.stream().anyMatch(each -> each.contains(address));
    }

    @Override
    public @Nullable MacAddress resolve(Address address) {
      try (Rtnetlink ofFamily = new Rtnetlink(address.family())) {
        return ofFamily.neighbors(sockets.interfaceIndex()).get(address);
      } catch (IOException e) {
        Log.warnOnce("{}: DLEP: {}", name, Text.cause(e));
        return null;
      }
    }

    @Override
    public void onChange(Radio radio) {
      String trouble = radio.trouble();
      if (trouble == null) {
        Log.info(
            "{}: DLEP session with the radio at {} ({})", name, radio.point(), radio.description());
      } else {
        Log.info("{}: no DLEP session with the radio at {}: {}", name, radio.point(), trouble);
      }
    }

    @Override
    public void onDestinationDown(MacAddress station) {
      for (Address neighbor : node.onDown(Loop.nowNanos(), name, station)) {
        Log.info("{}: the radio has lost {}, and with it the link to {}", name, station, neighbor);
      }
    }
  }
}
