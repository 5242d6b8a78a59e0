package org.jolsrd.dlep.internal;

import static org.jolsrd.olsr.Nanos.NEVER;
import static org.jolsrd.olsr.Nanos.SECOND;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.MacAddress;
import org.jolsrd.olsr.wire.MalformedException;
import org.jspecify.annotations.Nullable;

/**
 * Finds the radios of one interface, and keeps a session with each (RFC 8175, section 7). After
 * every call, the driver arranges for {@link #onDeadline} to run at {@link #nextDeadlineNanos}.
 */
public final class DlepClient {
  public static final int MAX_RADIOS = 8;

  private static final int MAX_POINTS = 4;

  /** Between two signals, which go by IPv6 and by IPv4 in turn. */
  private static final long BRISK_NANOS = SECOND;

  private static final long SLOW_NANOS = 5 * SECOND;

  /** How long a radio that was found is missed, before it is forgotten. */
  private static final long MISSED_NANOS = 60 * SECOND;

  private static final long FAR_RADIO_NANOS = 600 * SECOND;

  private final DlepEffects effects;
  private final boolean discovers;
  private final @Nullable MacAddress ownMac;

  /** Those that were found are in the order in which they last answered. */
  private final List<Contact> contacts = new ArrayList<>();

  private long signalNanos;
  private boolean ipv6Next = true;
  private int connections;

  /**
   * @param named the radios to call; with none, they are looked for
   * @param ownMac of the interface that carries the data
   */
  public DlepClient(
      long nowNanos,
      List<ConnectionPoint> named,
      @Nullable MacAddress ownMac,
      DlepEffects effects) {
    this.effects = effects;
    this.ownMac = ownMac;
    discovers = named.isEmpty();
    signalNanos = nowNanos - SLOW_NANOS;
    named.forEach(point -> contacts.add(contact(nowNanos, point, true)));
  }

  private Contact contact(long nowNanos, ConnectionPoint point, boolean named) {
    return new Contact(nowNanos, point, named, effects, () -> ++connections, this::onDown);
  }

  public List<Radio> radios() {
    return contacts.stream().map(Contact::describe).toList();
  }

  /** A datagram came to the socket that sends Peer Discovery. */
  public void onSignal(long nowNanos, Address source, ByteBuffer datagram) {
    PeerOffer offer;
    try {
      offer = PeerOffer.decode(source, datagram);
    } catch (MalformedException e) {
      return; // As section 12.1 demands.
    }
    // Or anyone on the cable could have us call any host.
    List<ConnectionPoint> usable =
        offer.points().stream()
            .filter(point -> point.port() != 0 && point.address().isUnicast())
            .filter(point -> effects.isOnLink(point.address()))
            .limit(MAX_POINTS)
            .toList();
    Contact contact =
        admit(
            nowNanos,
            usable.isEmpty()
                ? List.of(new ConnectionPoint(source, ConnectionPoint.WELL_KNOWN_PORT))
                : usable);
    if (contact != null && !usable.isEmpty()) {
      contact.call(nowNanos, usable);
    } else if (contact != null) {
      contact.refuse(
          nowNanos,
          offer.points().isEmpty()
              ? "it offers only TLS, which jolsrd does not speak"
              : "it offers " + offer.points().get(0) + ", which is in no network of the interface");
    }
  }

  /** Null if that radio is not to be called now. */
  private @Nullable Contact admit(long nowNanos, List<ConnectionPoint> points) {
    Contact contact =
        contacts.stream().filter(each -> each.listensAt(points)).findFirst().orElse(null);
    if (contact == null && contacts.size() >= MAX_RADIOS) {
      contacts.stream()
          .filter(each -> isDue(nowNanos, each))
          .findFirst()
          .ifPresent(contacts::remove);
    }
    if (!discovers
        || (contact == null ? contacts.size() >= MAX_RADIOS : !isDue(nowNanos, contact))) {
      return null;
    }
    contact = contact == null ? contact(nowNanos, points.get(0), false) : contact;
    contacts.remove(contact);
    contacts.add(contact);
    return contact;
  }

  private static boolean isDue(long nowNanos, Contact contact) {
    return contact.isIdle() && nowNanos >= contact.retryNanos();
  }

  public void onConnected(long nowNanos, int connection) {
    find(connection).ifPresent(contact -> contact.onConnected(nowNanos));
  }

  public void onBytes(long nowNanos, int connection, ByteBuffer bytes) {
    find(connection).ifPresent(contact -> contact.onBytes(nowNanos, bytes));
    if (discovers) {
      dismissFarRadios(nowNanos);
    }
  }

  /** The connection has failed, or could not be made. */
  public void onClosed(long nowNanos, int connection, String cause) {
    find(connection).ifPresent(contact -> contact.onClosed(nowNanos, cause));
  }

  private Optional<Contact> find(int connection) {
    return contacts.stream().filter(contact -> contact.has(connection)).findAny();
  }

  private void onDown(MacAddress mac) {
    if (contacts.stream().noneMatch(contact -> contact.reaches(mac))) {
      effects.onDestinationDown(mac);
    }
  }

  /**
   * A bridge carries Peer Discovery over the air, and the neighbour's radio answers too. It gives
   * itself away by listing this node, or by being the later of two radios that list each other.
   */
  private void dismissFarRadios(long nowNanos) {
    for (int i = 0; i < contacts.size(); i++) {
      Contact radio = contacts.get(i);
      if (radio.reaches(ownMac)
          || contacts.subList(0, i).stream()
              .anyMatch(near -> near.reaches(radio.mac()) && radio.reaches(near.mac()))) {
        radio.dismiss(nowNanos, Radio.FAR_END, FAR_RADIO_NANOS);
      }
    }
  }

  public long nextDeadlineNanos() {
    return contacts.stream()
        .mapToLong(Contact::nextDeadlineNanos)
        .reduce(nextSignalNanos(), Math::min);
  }

  /** The search goes on beside a session, since a second radio may come. */
  private long nextSignalNanos() {
    boolean content =
        contacts.stream().anyMatch(Contact::inSession)
            && contacts.stream()
                .allMatch(
                    each -> each.inSession() || each.retryNanos() > signalNanos + MISSED_NANOS);
    return !discovers ? NEVER : signalNanos + (content ? SLOW_NANOS : BRISK_NANOS);
  }

  public void onDeadline(long nowNanos) {
    contacts.forEach(contact -> contact.onDeadline(nowNanos));
    contacts.removeIf(contact -> !contact.named && isDue(nowNanos - MISSED_NANOS, contact));
    if (nowNanos >= nextSignalNanos()) {
      signalNanos = nowNanos;
      effects.discover(
          ipv6Next ? PeerOffer.IPV6_GROUP : PeerOffer.IPV4_GROUP, PeerOffer.discovery());
      ipv6Next = !ipv6Next;
    }
  }

  /** Ends all sessions. Nothing may be called afterwards. */
  public void close(long nowNanos) {
    contacts.forEach(contact -> contact.close(nowNanos));
    contacts.clear();
  }
}
