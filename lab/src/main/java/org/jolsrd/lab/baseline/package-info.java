/** The rate controls that jolsrd is compared with. */
@NullMarked
package org.jolsrd.lab.baseline;

import org.jspecify.annotations.NullMarked;
