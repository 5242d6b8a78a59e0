package org.jolsrd.rate.hook;

import java.util.List;
import org.jolsrd.lqe.Rate;
import org.jolsrd.olsr.net.MacAddress;
import org.jspecify.annotations.Nullable;

/** A line to the hook. */
public sealed interface Order {
  /** Holds for five seconds, unless renewed. */
  record SetRate(MacAddress mac, RatePlan plan) implements Order {}

  /** Hands a station back to the kernel's rate control. Only for a card that releases. */
  record Release(MacAddress mac) implements Order {}

  /** Sends 1500-byte frames to a station, or to all if it is null. */
  record SendProbe(@Nullable MacAddress mac, Rate rate, int seqno, int count) implements Order {}

  /** Allows only these rates on the interface; an empty list restores what was there. */
  record SetMask(List<Rate> rates) implements Order {}
}
