/** The parts of a node that only the daemon's other modules use. */
@NullMarked
package org.jolsrd.daemon.node.internal;

import org.jspecify.annotations.NullMarked;
