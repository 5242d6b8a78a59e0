package org.jolsrd.daemon.node;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Queue;
import org.jolsrd.daemon.node.internal.ReferenceMessage;
import org.jolsrd.dlep.internal.Introduction;
import org.jolsrd.olsr.wire.Message;
import org.jspecify.annotations.Nullable;

/**
 * Holds a packet's messages for the link layer until the router has read the packet. The router
 * does not say when or where a message came in, but its caller knows.
 */
final class Inbox {
  private final Queue<Message> unread = new ArrayDeque<>(1);

  void offer(Message message) {
    if (message.type() == ReferenceMessage.TYPE || message.type() == Introduction.TYPE) {
      ByteBuffer body = message.body();
      unread.add(
          new Message(
              message.type(),
              message.vtime(),
              message.originator(),
              message.ttl(),
              message.hops(),
              message.seqno(),
              ByteBuffer.allocate(body.remaining()).put(body.duplicate()).flip()));
    }
  }

  @Nullable Message poll() {
    return unread.poll();
  }
}
