/** Link quality estimation: SNR maps, the metric R, and olsrd's ETX estimators. */
@NullMarked
package org.jolsrd.lqe;

import org.jspecify.annotations.NullMarked;
