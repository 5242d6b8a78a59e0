/** What TCs, MIDs and HNAs teach, and the routes that follow (RFC 3626, 5, 9, 10 and 12). */
@NullMarked
package org.jolsrd.olsr.internal.topology;

import org.jspecify.annotations.NullMarked;
