/**
 * What jolsrd nodes have flooded, and how neighbours mend their differences. See docs/overhead.md.
 */
@NullMarked
package org.jolsrd.olsr.internal.repair;

import org.jspecify.annotations.NullMarked;
