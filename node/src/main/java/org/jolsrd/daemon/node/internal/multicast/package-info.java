/** What the bmf, mdns and p2pd plugins decide, apart from their sockets and their thread. */
@NullMarked
package org.jolsrd.daemon.node.internal.multicast;

import org.jspecify.annotations.NullMarked;
