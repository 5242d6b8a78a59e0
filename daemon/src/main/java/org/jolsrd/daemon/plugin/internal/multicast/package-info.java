/** The bmf, mdns and p2pd plugins: their parameters, their sockets and their thread. */
@NullMarked
package org.jolsrd.daemon.plugin.internal.multicast;

import org.jspecify.annotations.NullMarked;
