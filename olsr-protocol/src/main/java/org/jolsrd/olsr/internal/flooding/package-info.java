/** Duplicate detection and the relaying of other nodes' messages (RFC 3626, 3.4). */
@NullMarked
package org.jolsrd.olsr.internal.flooding;

import org.jspecify.annotations.NullMarked;
