/** The snapshot that every view reads, and the control socket's views of it. */
@NullMarked
package org.jolsrd.daemon.status;

import org.jspecify.annotations.NullMarked;
