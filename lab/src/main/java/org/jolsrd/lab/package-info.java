/** The olsr-lab command. */
@NullMarked
package org.jolsrd.lab;

import org.jspecify.annotations.NullMarked;
