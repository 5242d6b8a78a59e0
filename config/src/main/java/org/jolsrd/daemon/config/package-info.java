/**
 * olsrd.conf and the command line, read into one immutable, checked {@link
 * org.jolsrd.daemon.config.Config}.
 */
@NullMarked
package org.jolsrd.daemon.config;

import org.jspecify.annotations.NullMarked;
