/** Jazzer's targets: each feeds one parser, and only a declared refusal may come back. */
@NullMarked
package org.jolsrd.fuzz;

import org.jspecify.annotations.NullMarked;
