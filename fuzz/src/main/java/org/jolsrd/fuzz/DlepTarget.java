package org.jolsrd.fuzz;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNull;
import static org.jolsrd.olsr.Nanos.SECOND;

import java.nio.ByteBuffer;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jolsrd.dlep.internal.ConnectionPoint;
import org.jolsrd.dlep.internal.DlepClient;
import org.jolsrd.dlep.internal.DlepEffects;
import org.jolsrd.dlep.internal.Introduction;
import org.jolsrd.dlep.internal.Matching;
import org.jolsrd.dlep.internal.Radio;
import org.jolsrd.lab.sim.LoneNode;
import org.jolsrd.lab.sim.ScriptedMesh;
import org.jolsrd.lab.sim.VirtualNode;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.net.MacAddress;
import org.jolsrd.olsr.wire.MalformedException;

/**
 * Takes the input for a Peer Offer, a radio's side of a session, and a neighbour's introduction.
 */
final class DlepTarget implements DlepEffects {
  private static final Address RADIO = Address.parse("fe80::1");
  private static final int SEGMENT_BYTES = 37;

  private final LoneNode lone = new LoneNode(new ScriptedMesh(1, 1));
  private final DlepClient client = new DlepClient(0, List.of(), VirtualNode.mac(0), this);
  private final Set<Integer> open = new HashSet<>();

  private DlepTarget() {}

  static void run(byte[] input) {
    new DlepTarget().feed(input);
  }

  private void feed(byte[] input) {
    // The signal and the introduction get their headers, so that the input gets far.
    client.onSignal(0, RADIO, ByteBuffer.wrap(input));
    client.onSignal(0, Address.parse("fe80::2"), offer(input));
    client.onSignal(0, RADIO, offer(new byte[0]));
    List.copyOf(open).forEach(connection -> client.onConnected(0, connection));
    long nowNanos = 0;
    for (int start = 0; start < input.length; start += SEGMENT_BYTES) {
      nowNanos += SECOND / 4;
      for (int connection : List.copyOf(open)) {
        client.onBytes(
            nowNanos,
            connection,
            ByteBuffer.wrap(input, start, Math.min(SEGMENT_BYTES, input.length - start)));
      }
      client.onDeadline(nowNanos);
      if (client.nextDeadlineNanos() <= nowNanos) {
        throw new AssertionError("the client would spin");
      }
      lone.node().reportDlep(client.radios());
    }
    lone.node().snapshot();
    introduce(input, client.radios());
    client.close(nowNanos);
    if (!open.isEmpty()) {
      throw new AssertionError("a connection was left open");
    }
  }

  private static ByteBuffer offer(byte[] items) {
    return ByteBuffer.allocate(8 + items.length)
        .put("DLEP".getBytes(US_ASCII))
        .putShort((short) 2)
        .putShort((short) items.length)
        .put(items)
        .flip();
  }

  private static void introduce(byte[] input, List<Radio> radios) {
    ByteBuffer body =
        ByteBuffer.allocate(3 + input.length).put("jdl".getBytes(US_ASCII)).put(input).flip();
    try {
      Introduction heard = Introduction.decode(Family.IPV4, body);
      Introduction own =
          new Matching(
                  radios,
                  VirtualNode.mac(0),
                  List.of(new Matching.Neighbor(heard.sender(), VirtualNode.mac(1), null, heard)))
              .introduction(VirtualNode.address(0));
      for (Introduction each : own == null ? List.of(heard) : List.of(heard, own)) {
        if (!each.encode().equals(readBack(each).encode())) {
          throw new AssertionError("reads back differently: " + each);
        }
      }
    } catch (MalformedException e) {
      requireNonNull(e.getMessage());
    }
  }

  private static Introduction readBack(Introduction introduction) {
    try {
      return Introduction.decode(Family.IPV4, introduction.encode());
    } catch (MalformedException e) {
      throw new AssertionError(introduction.toString(), e);
    }
  }

  @Override
  public void discover(Address group, ByteBuffer signal) {}

  @Override
  public void connect(int connection, ConnectionPoint point) {
    if (!isOnLink(point.address())) {
      throw new AssertionError("calls " + point);
    }
    open.add(connection);
  }

  @Override
  public void send(int connection, ByteBuffer message) {
    if (!open.contains(connection) || message.getChar(2) != message.remaining() - 4) {
      throw new AssertionError("a broken message, or one on a closed connection");
    }
  }

  @Override
  public void close(int connection) {
    open.remove(connection);
  }

  @Override
  public boolean isOnLink(Address address) {
    return address.commonBits(RADIO) >= 10 && address.family() == Family.IPV6;
  }

  @Override
  public MacAddress resolve(Address address) {
    return new MacAddress(address.low() & 255);
  }

  @Override
  public void onChange(Radio radio) {
    if (!(radio.description() + radio.trouble()).matches("[ -~]*")) {
      throw new AssertionError("unfit for a log: " + radio);
    }
  }

  @Override
  public void onDestinationDown(MacAddress mac) {}
}
