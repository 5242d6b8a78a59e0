/** The command that inspects a running jolsrd. */
@NullMarked
package org.jolsrd.ctl;

import org.jspecify.annotations.NullMarked;
