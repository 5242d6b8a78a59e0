/** olsrd_nameservice: names, services and positions, flooded and written to files. */
@NullMarked
package org.jolsrd.daemon.plugin.names;

import org.jspecify.annotations.NullMarked;
