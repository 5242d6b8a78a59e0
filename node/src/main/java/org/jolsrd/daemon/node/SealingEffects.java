package org.jolsrd.daemon.node;

import java.nio.ByteBuffer;
import java.util.function.Consumer;
import org.jolsrd.olsr.Effects;
import org.jolsrd.olsr.Effects.Notice;
import org.jolsrd.olsr.MeshInterface;
import org.jolsrd.olsr.Route;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Prefix;
import org.jolsrd.olsr.wire.Message;

/** Passes a router's effects on, with its packets sealed. The node sees the messages too. */
record SealingEffects(Effects outside, PacketAuthentication authentication, Consumer<Message> node)
    implements Effects {
  @Override
  public void send(MeshInterface via, ByteBuffer packet) {
    authentication.seal(via, packet).forEach(each -> outside.send(via, each));
  }

  @Override
  public void setRoute(Route route) {
    outside.setRoute(route);
  }

  @Override
  public void moveRoute(Route old, Route route) {
    outside.moveRoute(old, route);
  }

  @Override
  public void removeRoute(Prefix destination) {
    outside.removeRoute(destination);
  }

  @Override
  public void onMessage(Message message) {
    node.accept(message);
    outside.onMessage(message);
  }

  @Override
  public void notice(Notice notice, MeshInterface via, Address neighbor) {
    outside.notice(notice, via, neighbor);
  }
}
