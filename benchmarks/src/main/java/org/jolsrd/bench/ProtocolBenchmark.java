package org.jolsrd.bench;

import static org.jolsrd.olsr.Nanos.MILLISECOND;
import static org.jolsrd.olsr.Nanos.SECOND;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jolsrd.lab.sim.LoneNode;
import org.jolsrd.lab.sim.ScriptedMesh;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.wire.Dialect;
import org.jolsrd.olsr.wire.MalformedException;
import org.jolsrd.olsr.wire.Message;
import org.jolsrd.olsr.wire.Packet;
import org.jolsrd.olsr.wire.Tc;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** The codec, and what a TC costs a router that knows a large mesh. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
public class ProtocolBenchmark {
  /** A packet of 25 TCs. */
  @State(Scope.Thread)
  public static class FullPacket {
    final List<Message> messages = new ScriptedMesh(25, 1).nextTcs(25, 0);
    final ByteBuffer bytes = Packet.encode(1, messages);
  }

  /** A node that has learnt a mesh. */
  @State(Scope.Thread)
  public static class Learnt {
    private static final long RENEW_NANOS = 200 * SECOND;

    @Param({"1000", "10000", "50000"})
    public int nodes;

    LoneNode node = new LoneNode(new ScriptedMesh(1, 1));
    long renewedNanos;

    @Setup
    public void learn() {
      node = new LoneNode(new ScriptedMesh(nodes, 1));
      renewedNanos = -RENEW_NANOS;
    }

    /** Virtual time runs fast here, and the mesh would soon expire. */
    @Setup(Level.Invocation)
    public void renew() {
      if (node.nowNanos() - renewedNanos >= RENEW_NANOS) {
        renewedNanos = node.nowNanos();
        node.receive(node.mesh().nextTcs(nodes, 0), 5 * SECOND);
      }
    }

    @TearDown
    public void checkThatTheMeshIsWhole() {
      if (node.node().snapshot().router().routes().size() <= nodes) {
        throw new IllegalStateException("part of the mesh has expired");
      }
    }
  }

  @Benchmark
  public int decodePacket(FullPacket packet) throws MalformedException {
    int edges = 0;
    for (Message message : Packet.decode(Family.IPV4, packet.bytes).messages()) {
      edges += Tc.decode(Family.IPV4, Dialect.LQ, message.body()).entries().size();
    }
    return edges;
  }

  @Benchmark
  public ByteBuffer encodePacket(FullPacket packet) {
    return Packet.encode(1, packet.messages);
  }

  /** Includes making the TC, and 1 ms of the node's own timers. */
  @Benchmark
  public void unchangedTc(Learnt learnt) {
    learnt.node.receive(learnt.node.mesh().nextTcs(1, 0), MILLISECOND);
  }

  /** Includes the repair of the shortest paths, and 300 ms of the node's own timers. */
  @Benchmark
  public void changedTc(Learnt learnt) {
    learnt.node.receive(learnt.node.mesh().nextTcs(1, 1), 300 * MILLISECOND);
  }

  /** A new HNA has all shortest paths calculated again. */
  @Benchmark
  public void allShortestPaths(Learnt learnt) {
    learnt.node.receive(List.of(learnt.node.mesh().toggleNetwork()), 3 * SECOND);
  }
}
