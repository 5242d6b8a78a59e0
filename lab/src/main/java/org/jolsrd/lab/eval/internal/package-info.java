/** Judges the estimators by frames that real cards received. Not for other programs. */
@NullMarked
package org.jolsrd.lab.eval.internal;

import org.jspecify.annotations.NullMarked;
