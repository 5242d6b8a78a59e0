/** The experiments of olsr-lab evaluate, and their report. */
@NullMarked
package org.jolsrd.lab.eval;

import org.jspecify.annotations.NullMarked;
