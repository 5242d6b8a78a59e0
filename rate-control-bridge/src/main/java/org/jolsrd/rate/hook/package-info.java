/** The hook's socket protocol (docs/hook-protocol.md) and its client. */
@NullMarked
package org.jolsrd.rate.hook;

import org.jspecify.annotations.NullMarked;
