/** The router's side of DLEP (RFC 8175). It owns no socket, thread or clock. */
@NullMarked
package org.jolsrd.dlep.internal;

import org.jspecify.annotations.NullMarked;
