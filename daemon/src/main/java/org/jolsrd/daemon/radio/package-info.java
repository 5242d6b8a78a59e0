/** Connects each radio's hook to the node. */
@NullMarked
package org.jolsrd.daemon.radio;

import org.jspecify.annotations.NullMarked;
