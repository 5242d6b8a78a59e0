/** The control socket, and the questions that it and the status page answer. */
@NullMarked
package org.jolsrd.daemon.control;

import org.jspecify.annotations.NullMarked;
