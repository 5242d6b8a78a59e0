/** SmartGateway's tunnels in the kernel. A node with SmartGateway off loads none of this. */
@NullMarked
package org.jolsrd.daemon.kernel.internal.gateway;

import org.jspecify.annotations.NullMarked;
