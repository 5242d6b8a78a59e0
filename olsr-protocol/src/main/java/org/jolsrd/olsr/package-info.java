/**
 * The OLSR state machine. It owns no socket, thread or clock: time and packets go in, and effects
 * come out. Times are nanoseconds since any fixed start.
 */
@NullMarked
package org.jolsrd.olsr;

import org.jspecify.annotations.NullMarked;
