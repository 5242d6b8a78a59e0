/** What a radio channel really delivers. No estimator ever sees this. */
@NullMarked
package org.jolsrd.lab.radio;

import org.jspecify.annotations.NullMarked;
