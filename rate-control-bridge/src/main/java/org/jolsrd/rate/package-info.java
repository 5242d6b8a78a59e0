/** Turns what a radio reports into a rate for each station, and into link estimates. */
@NullMarked
package org.jolsrd.rate;

import org.jspecify.annotations.NullMarked;
