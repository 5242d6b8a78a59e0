/** This node's own messages: what they say and when they leave (RFC 3626, 3.5 and 9.3). */
@NullMarked
package org.jolsrd.olsr.internal.emission;

import org.jspecify.annotations.NullMarked;
