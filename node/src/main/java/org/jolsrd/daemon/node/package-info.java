/** The whole routing node without I/O, as the daemon and the simulator both run it. */
@NullMarked
package org.jolsrd.daemon.node;

import org.jspecify.annotations.NullMarked;
