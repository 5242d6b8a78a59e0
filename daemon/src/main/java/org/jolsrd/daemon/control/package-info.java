/** The control socket, through which olsrctl asks and commands. */
@NullMarked
package org.jolsrd.daemon.control;

import org.jspecify.annotations.NullMarked;
