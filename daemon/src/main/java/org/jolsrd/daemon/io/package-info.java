/** The event loops, and the sockets on them. */
@NullMarked
package org.jolsrd.daemon.io;

import org.jspecify.annotations.NullMarked;
