/** The parts of the kernel's side that only the daemon's other packages use. */
@NullMarked
package org.jolsrd.daemon.kernel.internal;

import org.jspecify.annotations.NullMarked;
