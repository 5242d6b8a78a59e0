/** Keeps the kernel in step with the node, and the node with the kernel's interfaces. */
@NullMarked
package org.jolsrd.daemon.kernel;

import org.jspecify.annotations.NullMarked;
