/** Meshes of the daemon's own nodes in seeded, virtual time. */
@NullMarked
package org.jolsrd.lab.sim;

import org.jspecify.annotations.NullMarked;
