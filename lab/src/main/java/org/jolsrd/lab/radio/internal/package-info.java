/** The simulated cards: their rates, timing and aggregation. Not for other programs. */
@NullMarked
package org.jolsrd.lab.radio.internal;

import org.jspecify.annotations.NullMarked;
