/** The questions that olsrctl and the status page ask. */
@NullMarked
package org.jolsrd.daemon.status.internal;

import org.jspecify.annotations.NullMarked;
