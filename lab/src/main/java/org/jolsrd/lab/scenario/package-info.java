/** What a simulation is about, and the files that say so. */
@NullMarked
package org.jolsrd.lab.scenario;

import org.jspecify.annotations.NullMarked;
