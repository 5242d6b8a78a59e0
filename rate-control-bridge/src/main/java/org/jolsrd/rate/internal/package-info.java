/** The parts of a radio's control that only the daemon's other modules use. */
@NullMarked
package org.jolsrd.rate.internal;

import org.jspecify.annotations.NullMarked;
