package org.jolsrd.daemon.node.internal.multicast;

/**
 * How bmf floods.
 *
 * @param broadcasts whether a subnet's broadcasts are carried beside multicast
 * @param promiscuous whether a packet goes only to the best neighbour, for the others to overhear
 * @param fanOutLimit up to so many neighbours on an interface each get a unicast
 * @param broadcastCount how often a packet is broadcast to more than that
 */
public record BmfSettings(
    boolean broadcasts, boolean promiscuous, int fanOutLimit, int broadcastCount, int olsrPort) {}
