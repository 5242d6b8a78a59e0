/** The parts of a configuration that only the daemon's other modules use. */
@NullMarked
package org.jolsrd.daemon.config.internal;

import org.jspecify.annotations.NullMarked;
