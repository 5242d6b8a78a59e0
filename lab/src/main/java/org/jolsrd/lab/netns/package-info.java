/** Meshes of real daemons in network namespaces, over emulated links and radios. */
@NullMarked
package org.jolsrd.lab.netns;

import org.jspecify.annotations.NullMarked;
