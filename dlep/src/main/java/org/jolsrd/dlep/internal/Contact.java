package org.jolsrd.dlep.internal;

import static org.jolsrd.olsr.Nanos.NEVER;
import static org.jolsrd.olsr.Nanos.SECOND;

import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import org.jolsrd.olsr.net.MacAddress;
import org.jspecify.annotations.Nullable;

/** The attempts to hold a session with one radio: its addresses in turn, ever more rarely. */
final class Contact {
  static final long CONNECT_NANOS = 5 * SECOND;
  static final long MAX_PAUSE_NANOS = 16 * SECOND;

  /** A session that lasted so long was sound, and its end starts the pauses anew. */
  private static final long SOUND_NANOS = 30 * SECOND;

  private static final int NONE = -1;

  /** Whether the file names it. Such a radio is called without an offer, and never forgotten. */
  final boolean named;

  private final DlepEffects effects;
  private final IntSupplier connections;
  private final Consumer<MacAddress> onDown;
  private List<ConnectionPoint> points;
  private int tried;
  private int connection = NONE;
  private @Nullable Session session;
  private @Nullable MacAddress mac;
  private @Nullable String trouble = "connecting";
  private long calledNanos;
  private long retryNanos;
  private long pauseNanos = SECOND;

  Contact(
      long nowNanos,
      ConnectionPoint point,
      boolean named,
      DlepEffects effects,
      IntSupplier connections,
      Consumer<MacAddress> onDown) {
    this.named = named;
    this.effects = effects;
    this.connections = connections;
    this.onDown = onDown;
    points = List.of(point);
    retryNanos = nowNanos;
  }

  boolean has(int number) {
    return connection == number;
  }

  boolean listensAt(List<ConnectionPoint> others) {
    return !Collections.disjoint(points, others);
  }

  boolean isIdle() {
    return connection == NONE;
  }

  boolean inSession() {
    return trouble == null;
  }

  boolean reaches(@Nullable MacAddress station) {
    return session != null && session.reaches(station);
  }

  @Nullable MacAddress mac() {
    return mac;
  }

  /** Before this, the radio is not called again. */
  long retryNanos() {
    return retryNanos;
  }

  Radio describe() {
    return new Radio(
        points.get(tried),
        mac,
        session == null ? "" : session.peerType(),
        trouble,
        session == null ? List.of() : session.destinations());
  }

  void call(long nowNanos, List<ConnectionPoint> offered) {
    points = offered;
    dial(nowNanos, 0);
  }

  private void dial(long nowNanos, int index) {
    tried = index;
    calledNanos = nowNanos;
    connection = connections.getAsInt();
    effects.connect(connection, points.get(index));
  }

  void onConnected(long nowNanos) {
    int number = connection;
    mac = effects.resolve(points.get(tried).address());
    session = new Session(nowNanos, message -> effects.send(number, message), onDown);
  }

  void onBytes(long nowNanos, ByteBuffer bytes) {
    if (session != null) {
      session.onBytes(nowNanos, bytes);
      follow(nowNanos, session);
    }
  }

  void onClosed(long nowNanos, String cause) {
    effects.close(connection);
    connection = NONE;
    Session ended = session;
    session = null;
    if (ended == null && tried + 1 < points.size()) {
      dial(nowNanos, tried + 1);
      return;
    }
    pauseNanos = nowNanos - calledNanos >= SOUND_NANOS ? SECOND : pauseNanos;
    retryNanos = Math.max(retryNanos, nowNanos + pauseNanos);
    pauseNanos = Math.min(MAX_PAUSE_NANOS, 2 * pauseNanos);
    report(ended == null || ended.ending().isEmpty() ? cause : ended.ending());
  }

  long nextDeadlineNanos() {
    if (session != null) {
      return session.nextDeadlineNanos();
    }
    return !isIdle() ? calledNanos + CONNECT_NANOS : named ? retryNanos : NEVER;
  }

  void onDeadline(long nowNanos) {
    if (nowNanos < nextDeadlineNanos()) {
      return;
    }
    if (session != null) {
      session.onDeadline(nowNanos);
      follow(nowNanos, session);
    } else if (isIdle()) {
      dial(nowNanos, 0);
    } else {
      onClosed(nowNanos, "it does not answer");
    }
  }

  /** Ends the session in good order, and leaves the radio alone for a time. */
  void dismiss(long nowNanos, String why, long forNanos) {
    retryNanos = nowNanos + forNanos;
    if (session != null) {
      session.terminate(nowNanos, Status.SHUTTING_DOWN.code, why);
      follow(nowNanos, session);
    }
  }

  /** Says farewell without waiting for the answer, and reports nothing. */
  void close(long nowNanos) {
    if (session != null) {
      session.terminate(nowNanos, Status.SHUTTING_DOWN.code, "");
    }
    if (!isIdle()) {
      effects.close(connection);
    }
  }

  /** Its offer is of no use. It is remembered for as long as it makes one. */
  void refuse(long nowNanos, String why) {
    retryNanos = nowNanos;
    report(why);
  }

  private void report(@Nullable String newTrouble) {
    if (!Objects.equals(trouble, newTrouble)) {
      trouble = newTrouble;
      effects.onChange(describe());
    }
  }

  private void follow(long nowNanos, Session current) {
    switch (current.state()) {
      case INITIALIZING -> {}
      case IN_SESSION -> report(null);
      case TERMINATING -> report(current.ending());
      case RESET -> onClosed(nowNanos, current.ending());
    }
  }
}
