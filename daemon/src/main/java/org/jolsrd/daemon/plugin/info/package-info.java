/** The status ports, in olsrd's formats to the byte. */
@NullMarked
package org.jolsrd.daemon.plugin.info;

import org.jspecify.annotations.NullMarked;
