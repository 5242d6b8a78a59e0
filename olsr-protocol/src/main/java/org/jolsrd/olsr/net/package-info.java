/** IP addresses and prefixes as small immutable values. */
@NullMarked
package org.jolsrd.olsr.net;

import org.jspecify.annotations.NullMarked;
