package org.jolsrd.olsr.internal.neighborhood;

import java.util.List;
import java.util.Map;
import org.jolsrd.olsr.net.Address;

/**
 * A neighbour, as flooding outside OLSR's own packets must know it. Immutable.
 *
 * @param addresses those of its interfaces that we hear
 * @param interfaceName with {@code remote} and {@code cost}, the best link to it
 * @param cost infinite unless it is symmetric
 * @param onwardCosts by main address, its own costs to our other neighbours
 */
public record Adjacency(
    Address mainAddress,
    List<Address> addresses,
    boolean selector,
    String interfaceName,
    Address remote,
    int cost,
    Map<Address, Integer> onwardCosts) {}
