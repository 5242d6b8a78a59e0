/** Link sensing, neighbour detection and MPR selection (RFC 3626, 6 to 8 and 14). */
@NullMarked
package org.jolsrd.olsr.internal.neighborhood;

import org.jspecify.annotations.NullMarked;
