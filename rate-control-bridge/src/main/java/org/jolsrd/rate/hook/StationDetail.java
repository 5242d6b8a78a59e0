package org.jolsrd.rate.hook;

import java.util.Map;
import org.jolsrd.lqe.Capabilities;
import org.jolsrd.lqe.Rate;
import org.jspecify.annotations.Nullable;

/**
 * What a hook may tell of a station beside its signal and counts. Null is unknown.
 *
 * @param capabilities the HT, VHT and HE rates that both ends support
 * @param ageMillis of the frame that the signal was measured on
 * @param sends the transmissions at each such rate, cumulative; an aggregate is one
 * @param held whether the daemon's plan steers the station
 * @param frames sent to the station, cumulative and without retries
 * @param bytes in those frames
 */
public record StationDetail(
    Capabilities capabilities,
    @Nullable Integer ageMillis,
    Map<Rate, Long> sends,
    @Nullable Boolean held,
    @Nullable Long frames,
    @Nullable Long bytes) {
  public static final StationDetail NONE = of(Capabilities.NONE);

  public static StationDetail of(Capabilities capabilities) {
    return new StationDetail(capabilities, null, Map.of(), null, null, null);
  }
}
