/** What the built-in plugins and the control socket share. */
@NullMarked
package org.jolsrd.daemon.plugin.internal;

import org.jspecify.annotations.NullMarked;
