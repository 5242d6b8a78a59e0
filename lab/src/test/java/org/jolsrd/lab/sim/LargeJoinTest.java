package org.jolsrd.lab.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.jolsrd.olsr.Nanos.SECOND;

import java.util.ArrayList;
import java.util.List;
import org.jolsrd.olsr.wire.Message;
import org.junit.jupiter.api.Test;

/** Two nodes are real. One has heard a played mesh of jolsrd nodes, and the other joins it. */
class LargeJoinTest {
  private static final int NODES = 10_000;
  private static final int LISTENER = VirtualNode.index(ScriptedMesh.LISTENER);
  private static final int NEIGHBOR = VirtualNode.index(ScriptedMesh.NEIGHBOR);
  private static final int JOINER = 2;

  @Test
  void aNodeThatJoinsTenThousandHasAllRoutesWithinThirtySecondsEveryTime() {
    Graph graph = Graph.empty(3);
    graph.link(LISTENER, JOINER, 255, 255);
    GraphMesh mesh = new GraphMesh(graph, 1, "", "");
    // A link keeps its packets in order.
    mesh.maxDelayNanos = 1;
    ScriptedMesh played = new ScriptedMesh(NODES, 1);
    mesh.runSeconds(1);
    mesh.nodes.get(NEIGHBOR).crash();
    mesh.nodes.get(JOINER).crash();
    mesh.timeline.every(SECOND, () -> play(mesh, played, played.greeting()));
    mesh.runSeconds(5);
    play(mesh, played, played.nextTcs(NODES, 0));
    mesh.runSeconds(5);

    for (int time = 0; time < 3; time++) {
      mesh.restart(JOINER);
      mesh.runSeconds(30);
      assertThat(mesh.nodes.get(JOINER).snapshot().router().routes().size())
          .as("routes at join %d", time)
          .isEqualTo(NODES + 2);
    }
  }

  /** With the TTL that makes a TC a record. */
  private static void play(GraphMesh mesh, ScriptedMesh played, List<Message> messages) {
    List<Message> records = new ArrayList<>();
    for (Message each : messages) {
      int ttl = each.type() == Message.LQ_TC ? each.ttl() - 1 : each.ttl();
      records.add(
          new Message(
              each.type(),
              each.vtime(),
              each.originator(),
              ttl,
              each.hops(),
              each.seqno(),
              each.body()));
    }
    played.packets(records).forEach(packet -> mesh.nodes.get(LISTENER).receive(NEIGHBOR, packet));
  }
}
