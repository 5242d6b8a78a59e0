/** The built-in counterparts of olsrd's plugins. */
@NullMarked
package org.jolsrd.daemon.plugin;

import org.jspecify.annotations.NullMarked;
