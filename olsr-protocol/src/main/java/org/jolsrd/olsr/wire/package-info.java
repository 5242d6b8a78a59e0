/** The packet and message formats of RFC 3626, with olsrd's link quality extension. */
@NullMarked
package org.jolsrd.olsr.wire;

import org.jspecify.annotations.NullMarked;
