/** Small helpers for text, logs and files. */
@NullMarked
package org.jolsrd.daemon.util;

import org.jspecify.annotations.NullMarked;
