package org.jolsrd.fuzz;

import static org.jolsrd.olsr.Nanos.SECOND;

import java.nio.ByteBuffer;
import java.util.List;
import org.jolsrd.lab.sim.LoneNode;
import org.jolsrd.lab.sim.ScriptedMesh;
import org.jolsrd.olsr.wire.Message;

/**
 * Repair messages from a symmetric neighbour. Each is a byte of type and pause, one of length, and
 * its words.
 */
final class RepairTarget {
  private static final int FIRST_TYPE = 224;

  private RepairTarget() {}

  static void run(byte[] input) {
    LoneNode lone = new LoneNode(new ScriptedMesh(3, 1));
    lone.receive(lone.mesh().nextTcs(3, 0), SECOND);
    for (ByteBuffer in = ByteBuffer.wrap(input); in.remaining() >= 2; ) {
      int kind = in.get() & 255;
      int words = in.get() & 255;
      byte[] body = new byte[Math.min(words, in.remaining() / Integer.BYTES) * Integer.BYTES];
      in.get(body);
      ByteBuffer message = ByteBuffer.wrap(body);
      int type = FIRST_TYPE + kind % 4;
      // Two of the types are read only by the node that they name.
      if (body.length > 0 && (type == FIRST_TYPE + 1 || type == FIRST_TYPE + 2)) {
        ScriptedMesh.LISTENER.write(message.duplicate());
      }
      lone.receive(
          List.of(new Message(type, 0x86, ScriptedMesh.NEIGHBOR, 1, 0, in.position(), message)),
          kind / 4 * SECOND / 16);
    }
    lone.node().snapshot();
  }
}
