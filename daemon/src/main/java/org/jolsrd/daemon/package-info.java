/** The jolsrd process: start, wiring and shutdown. */
@NullMarked
package org.jolsrd.daemon;

import org.jspecify.annotations.NullMarked;
