package org.jolsrd.olsr;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jolsrd.olsr.RouterSnapshot.EdgeState;
import org.jolsrd.olsr.RouterSnapshot.LinkState;
import org.jolsrd.olsr.RouterSnapshot.NeighborState;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.wire.Tc;

/** Copies the live sets into the rows of a {@link RouterSnapshot}. */
final class Snapshots {
  private Snapshots() {}

  static List<LinkState> links(LinkSet links) {
    return links.neighbors().stream()
        .flatMap(neighbor -> neighbor.links.stream())
        .map(
            link ->
                new LinkState(
                    link.via.mesh.name(),
                    link.via.mesh.address(),
                    link.remote,
                    link.neighbor.address,
                    link.type(),
                    link.lq(),
                    link.nlq,
                    link.cost(),
                    link.estimator.reception(),
                    link.helloNanos,
                    link.validityNanos,
                    link.symmetricUntilNanos,
                    link.expiresNanos))
        .toList();
  }

  static List<NeighborState> neighbors(long nowNanos, LinkSet links, MidSet aliases) {
    return links.neighbors().stream()
        .map(
            neighbor ->
                new NeighborState(
                    neighbor.address,
                    neighbor.isSymmetric(),
                    neighbor.isMpr,
                    neighbor.isSelector(nowNanos),
                    neighbor.willingness,
                    neighbor.twoHops.keySet().stream()
                        .map(aliases::mainAddress)
                        .distinct()
                        .sorted()
                        .toList()))
        .toList();
  }

  static List<EdgeState> edges(
      long nowNanos, LocalNode local, AdvertisedNeighborSet advertised, TopologySet topology) {
    Metric metric = local.metric();
    List<EdgeState> edges = new ArrayList<>();
    Set<Address> listed = new HashSet<>();
    for (Tc.Entry own : advertised.entries()) {
      listed.add(own.address());
      Vertex neighbor = topology.vertex(own.address());
      boolean mutual = neighbor != null && neighbor.edgeTo(local.mainAddress) != null;
      edges.add(
          new EdgeState(
              local.mainAddress,
              own.address(),
              metric.lq(own.quality()),
              metric.nlq(own.quality()),
              metric.cost(own.quality()),
              mutual,
              nowNanos));
    }
    for (Vertex from : topology.vertices()) {
      for (Vertex.Edge edge : from.edges) {
        boolean mutual =
            edge.reverse != null
                || (edge.to.address.equals(local.mainAddress) && listed.contains(from.address));
        edges.add(
            new EdgeState(
                from.address,
                edge.to.address,
                metric.lq(edge.quality),
                metric.nlq(edge.quality),
                edge.cost,
                mutual,
                from.expiresNanos));
      }
    }
    return Collections.unmodifiableList(edges);
  }
}
