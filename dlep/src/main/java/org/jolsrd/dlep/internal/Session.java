package org.jolsrd.dlep.internal;

import static org.jolsrd.olsr.Nanos.MILLISECOND;
import static org.jolsrd.olsr.Nanos.NEVER;
import static org.jolsrd.olsr.Nanos.SECOND;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jolsrd.olsr.net.MacAddress;
import org.jolsrd.olsr.wire.MalformedException;
import org.jspecify.annotations.Nullable;

/** The router's end of one TCP connection to a radio (RFC 8175, sections 7.2 to 7.5). */
final class Session {
  static final int MAX_DESTINATIONS = 256;

  /** OONF ends a session after two silent intervals, which a pause of ours must not reach. */
  static final long HEARTBEAT_NANOS = 10 * SECOND;

  /** For the answer to Session Initialization. */
  static final long ANSWER_NANOS = 10 * SECOND;

  /** Section 7.3.1 demands at least two. */
  private static final int MISSED_HEARTBEATS = 3;

  /** Section 7.4 would wait for minutes with a radio whose heartbeat is slow. */
  private static final long MAX_FAREWELL_NANOS = 10 * SECOND;

  private static final int INITIALIZATION = 1;
  private static final int INITIALIZATION_RESPONSE = 2;
  private static final int UPDATE = 3;
  private static final int UPDATE_RESPONSE = 4;
  private static final int TERMINATION = 5;
  private static final int TERMINATION_RESPONSE = 6;
  private static final int DESTINATION_UP = 7;
  private static final int DESTINATION_UP_RESPONSE = 8;
  private static final int DESTINATION_DOWN = 11;
  private static final int DESTINATION_DOWN_RESPONSE = 12;
  private static final int DESTINATION_UPDATE = 13;
  private static final int HEARTBEAT = 16;

  /** After RESET, the connection is to be closed. */
  enum State {
    INITIALIZING,
    IN_SESSION,
    TERMINATING,
    RESET
  }

  private final Consumer<ByteBuffer> out;
  private final Consumer<MacAddress> onDown;
  private final Framer framer = new Framer();
  private final Metrics defaults = new Metrics();
  private final Map<MacAddress, Metrics> destinations = new TreeMap<>();
  private Set<Extension> extensions = Set.of();
  private State state = State.INITIALIZING;
  private String peerType = "";
  private String ending = "";
  private long radioHeartbeatNanos = SECOND;
  private long nextHeartbeatNanos = NEVER;
  private long expiresNanos;

  /** Then the radio may still speak of a destination that is not in the table. */
  private boolean hasDeclined;

  Session(long nowNanos, Consumer<ByteBuffer> out, Consumer<MacAddress> onDown) {
    this.out = out;
    this.onDown = onDown;
    expiresNanos = nowNanos + ANSWER_NANOS;
    out.accept(
        MessageWriter.message(INITIALIZATION)
            .add(
                Item.HEARTBEAT_INTERVAL,
                ByteBuffer.allocate(4).putInt(0, (int) (HEARTBEAT_NANOS / MILLISECOND)))
            .peerType()
            .add(Item.EXTENSIONS_SUPPORTED, Extension.all())
            .finish());
  }

  State state() {
    return state;
  }

  /** What the radio calls itself. */
  String peerType() {
    return peerType;
  }

  /** Why the session is over; empty while it is not. */
  String ending() {
    return ending;
  }

  boolean reaches(@Nullable MacAddress mac) {
    return mac != null && destinations.containsKey(mac);
  }

  List<Destination> destinations() {
    return destinations.entrySet().stream()
        .map(entry -> entry.getValue().describe(entry.getKey()))
        .toList();
  }

  void onBytes(long nowNanos, ByteBuffer bytes) {
    while (state != State.RESET) {
      Framer.Frame frame = framer.next(bytes);
      if (frame == null) {
        return;
      }
      try {
        onMessage(nowNanos, frame);
      } catch (MalformedException e) {
        terminate(nowNanos, Status.INVALID_DATA.code, "it sent " + e.getMessage());
      }
    }
  }

  private void onMessage(long nowNanos, Framer.Frame frame) throws MalformedException {
    int type = frame.type();
    if (state == State.TERMINATING) {
      state = type == TERMINATION_RESPONSE ? State.RESET : state;
      return;
    }
    if (type < INITIALIZATION || type > HEARTBEAT) {
      terminate(nowNanos, Status.UNKNOWN_MESSAGE.code, "it sent the unknown message " + type);
      return;
    }
    Items items = Items.decode(frame.body());
    ByteBuffer status = items.find(Item.STATUS);
    int code = status == null ? Status.SUCCESS.code : status.get() & 255;
    if (type == TERMINATION) {
      out.accept(MessageWriter.message(TERMINATION_RESPONSE).finish());
      end(State.RESET, "it ended the session: " + describe(code, items));
    } else if (Status.terminates(code)) {
      terminate(nowNanos, code, "it reported " + describe(code, items));
    } else if (state == State.IN_SESSION) {
      items.requireKnown(!extensions.isEmpty());
      expiresNanos = nowNanos + MISSED_HEARTBEATS * radioHeartbeatNanos;
      inSession(nowNanos, type, items);
    } else if (type != INITIALIZATION_RESPONSE) {
      unexpected(nowNanos, type);
    } else if (code != Status.SUCCESS.code) {
      terminate(
          nowNanos, Status.SHUTTING_DOWN.code, "it refused the session: " + describe(code, items));
    } else {
      begin(nowNanos, items);
    }
  }

  /** Unknown items pass here: they may belong to extensions that only the radio has. */
  private void begin(long nowNanos, Items items) throws MalformedException {
    items.require(Item.STATUS);
    long millis = Integer.toUnsignedLong(items.require(Item.HEARTBEAT_INTERVAL).getInt());
    if (millis == 0) {
      throw new MalformedException("a heartbeat interval of 0");
    }
    radioHeartbeatNanos = Math.max(SECOND, millis * MILLISECOND);
    extensions = Extension.agreed(items.find(Item.EXTENSIONS_SUPPORTED));
    peerType = items.text(Item.PEER_TYPE);
    defaults.takeShared(items, extensions);
    state = State.IN_SESSION;
    expiresNanos = nowNanos + MISSED_HEARTBEATS * radioHeartbeatNanos;
    nextHeartbeatNanos = nowNanos + HEARTBEAT_NANOS;
  }

  private void inSession(long nowNanos, int type, Items items) throws MalformedException {
    switch (type) {
      case HEARTBEAT -> {}
      case UPDATE -> {
        defaults.takeShared(items, extensions);
        destinations.values().forEach(metrics -> metrics.takeShared(items, extensions));
        out.accept(MessageWriter.message(UPDATE_RESPONSE).status(Status.SUCCESS.code).finish());
      }
      case DESTINATION_UP -> onUp(items);
      case DESTINATION_UPDATE, DESTINATION_DOWN -> onNews(nowNanos, type, items);
      default -> unexpected(nowNanos, type);
    }
  }

  private void onUp(Items items) throws MalformedException {
    ByteBuffer address = items.require(Item.MAC_ADDRESS);
    MacAddress mac = station(address);
    Status answer = Status.SUCCESS;
    if (mac != null && (reaches(mac) || destinations.size() < MAX_DESTINATIONS)) {
      Metrics metrics = defaults.inherit();
      metrics.takeOwn(items, extensions);
      destinations.put(mac, metrics);
    } else {
      answer = Status.NOT_INTERESTED;
      hasDeclined = true;
    }
    answer(DESTINATION_UP_RESPONSE, address, answer);
  }

  private void onNews(long nowNanos, int type, Items items) throws MalformedException {
    ByteBuffer address = items.require(Item.MAC_ADDRESS);
    MacAddress mac = station(address);
    Metrics metrics = mac == null ? null : destinations.get(mac);
    if (metrics == null && !hasDeclined) {
      terminate(
          nowNanos,
          Status.INVALID_DESTINATION.code,
          "it spoke of a destination that it had not announced");
    } else if (type == DESTINATION_DOWN) {
      answer(DESTINATION_DOWN_RESPONSE, address, Status.SUCCESS);
      if (mac != null && destinations.remove(mac) != null) {
        onDown.accept(mac);
      }
    } else if (metrics != null) {
      metrics.takeOwn(items, extensions);
    }
  }

  /** Null for a group address and for EUI-64, behind which no neighbour can be. */
  private static @Nullable MacAddress station(ByteBuffer address) {
    return address.remaining() == MacAddress.BYTES && (address.get(0) & 1) == 0
        ? MacAddress.read(address.duplicate())
        : null;
  }

  private void answer(int type, ByteBuffer address, Status status) {
    out.accept(
        MessageWriter.message(type).add(Item.MAC_ADDRESS, address).status(status.code).finish());
  }

  private void unexpected(long nowNanos, int type) {
    terminate(nowNanos, Status.UNEXPECTED_MESSAGE.code, "it sent message " + type + " out of turn");
  }

  private static String describe(int code, Items items) {
    String text = items.text(Item.STATUS);
    return Status.describe(code) + (text.isEmpty() ? "" : " (" + text + ")");
  }

  long nextDeadlineNanos() {
    return state == State.RESET ? NEVER : Math.min(expiresNanos, nextHeartbeatNanos);
  }

  void onDeadline(long nowNanos) {
    if (nowNanos >= expiresNanos && state == State.IN_SESSION) {
      terminate(nowNanos, Status.TIMED_OUT.code, "it fell silent");
    } else if (nowNanos >= expiresNanos) {
      end(State.RESET, ending.isEmpty() ? "it does not answer Session Initialization" : ending);
    } else if (nowNanos >= nextHeartbeatNanos) {
      nextHeartbeatNanos = nowNanos + HEARTBEAT_NANOS;
      out.accept(MessageWriter.message(HEARTBEAT).finish());
    }
  }

  void terminate(long nowNanos, int statusCode, String why) {
    if (state == State.INITIALIZING || state == State.IN_SESSION) {
      out.accept(MessageWriter.message(TERMINATION).status(statusCode).finish());
      expiresNanos = nowNanos + Math.min(MAX_FAREWELL_NANOS, 4 * radioHeartbeatNanos);
      end(State.TERMINATING, why);
    }
  }

  /** The destinations go without a Destination Down: the links may be as good as ever. */
  private void end(State next, String why) {
    state = next;
    ending = why;
    nextHeartbeatNanos = NEVER;
    destinations.clear();
  }
}
