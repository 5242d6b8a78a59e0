/** Rate controls for cards that aggregate. Not for other programs. */
@NullMarked
package org.jolsrd.lab.baseline.internal;

import org.jspecify.annotations.NullMarked;
