/** Netty's channels, as the daemon's servers use them. */
@NullMarked
package org.jolsrd.daemon.io.internal;

import org.jspecify.annotations.NullMarked;
