/** The neighbour manager: who is in range of an interface, with which MAC address and SNR. */
@NullMarked
package org.jolsrd.sensing;

import org.jspecify.annotations.NullMarked;
