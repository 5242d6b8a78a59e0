/** The parts of link sensing that only the daemon's other modules use. */
@NullMarked
package org.jolsrd.sensing.internal;

import org.jspecify.annotations.NullMarked;
