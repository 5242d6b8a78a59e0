/** Measurements of speed and memory, and the race against olsrd and babeld. */
@NullMarked
package org.jolsrd.bench;

import org.jspecify.annotations.NullMarked;
