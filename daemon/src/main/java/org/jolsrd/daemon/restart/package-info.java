/** What one daemon process leaves for the next. */
@NullMarked
package org.jolsrd.daemon.restart;

import org.jspecify.annotations.NullMarked;
