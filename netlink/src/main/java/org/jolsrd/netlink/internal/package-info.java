/** The C library's sockets and epoll, for the daemon. Not a public interface. */
@NullMarked
package org.jolsrd.netlink.internal;

import org.jspecify.annotations.NullMarked;
