package org.jolsrd.lab.sim;

import static org.jolsrd.olsr.Nanos.SECOND;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import org.jolsrd.olsr.wire.Message;

/** One real node in virtual time, whose only neighbour plays a mesh. */
public final class LoneNode {
  private final Timeline timeline = new Timeline();
  private final VirtualNode node =
      new VirtualNode(VirtualNode.index(ScriptedMesh.LISTENER), timeline, (from, packet) -> {});
  private final ScriptedMesh mesh;

  public LoneNode(ScriptedMesh mesh) {
    this.mesh = mesh;
    node.start(VirtualNode.config("", ""), UnaryOperator.identity(), new SplittableRandom(1));
    timeline.every(SECOND, () -> deliver(mesh.greeting()));
    timeline.run(3 * SECOND);
  }

  public ScriptedMesh mesh() {
    return mesh;
  }

  public VirtualNode node() {
    return node;
  }

  public long nowNanos() {
    return timeline.nowNanos();
  }

  /** Delivers messages, then lets time pass. */
  public void receive(List<Message> messages, long thenNanos) {
    deliver(messages);
    timeline.run(thenNanos);
  }

  private void deliver(List<Message> messages) {
    mesh.packets(messages)
        .forEach(packet -> node.receive(VirtualNode.index(ScriptedMesh.NEIGHBOR), packet));
  }
}
