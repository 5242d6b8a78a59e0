/** A SmartGateway client's choice of gateway, without clock, socket or kernel. */
@NullMarked
package org.jolsrd.daemon.node.internal.gateway;

import org.jspecify.annotations.NullMarked;
