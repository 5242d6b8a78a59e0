/** The Linux kernel's side of routing: routes, rules, interfaces, neighbour entries and sysctls. */
@NullMarked
package org.jolsrd.netlink;

import org.jspecify.annotations.NullMarked;
