/**
 * What every part of the router shares: this node's identity, its interfaces, bounds and timers.
 */
@NullMarked
package org.jolsrd.olsr.internal.local;

import org.jspecify.annotations.NullMarked;
