package org.jolsrd.netlink;

import org.jspecify.annotations.Nullable;

/** A policy rule that looks in a table, for all packets or those from one interface. */
public record Rule(int priority, int table, @Nullable String incomingInterface) {}
