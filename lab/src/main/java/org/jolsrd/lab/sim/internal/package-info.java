/** Whole maps of real meshes, with their losses. Public only for the command and the benchmarks. */
@NullMarked
package org.jolsrd.lab.sim.internal;

import org.jspecify.annotations.NullMarked;
