package org.jolsrd.daemon.node;

import static org.jolsrd.olsr.Nanos.SECOND;

import com.google.common.collect.Sets;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jolsrd.dlep.internal.Destination;
import org.jolsrd.dlep.internal.Match;
import org.jolsrd.lqe.Capabilities;
import org.jolsrd.lqe.Counts;
import org.jolsrd.lqe.Rate;
import org.jolsrd.lqe.Transmission;
import org.jolsrd.olsr.net.MacAddress;
import org.jolsrd.rate.RadioController;
import org.jolsrd.rate.RadioLink;
import org.jolsrd.rate.RadioSettings;
import org.jolsrd.rate.hook.Report;
import org.jolsrd.rate.hook.StationDetail;
import org.jspecify.annotations.Nullable;

/** Passes what DLEP radios say of their stations through the estimator of a stock driver. */
final class DlepRates {
  /** As is assumed of a driver that hides its retries. */
  private static final double USUAL_DELIVERY = 0.9;

  /** A rate that has stood so long is the link's, whatever earlier traffic saw. */
  private static final long STEADY_NANOS = 3 * SECOND;

  private record Reported(int kbps, long sinceNanos) {}

  private final RadioController observer =
      new RadioController(
          new RadioSettings(
              RadioSettings.Steering.OBSERVE, RadioSettings.Method.SNR_MAP, Set.of(), 0, 0, 0),
          station -> true,
          order -> {});

  private Map<MacAddress, Reported> reported = Map.of();
  private int floorDbm;

  /** Call about once a second, with the stations that have a neighbour behind them. */
  void onStations(long nowNanos, Collection<Destination> stations, int noiseFloorDbm) {
    floorDbm = noiseFloorDbm;
    observer.onReport(nowNanos, new Report.Radio(Report.Control.NONE, false));
    Map<MacAddress, Reported> next = new HashMap<>();
    for (Destination station : stations) {
      Reported earlier = reported.get(station.mac());
      next.put(
          station.mac(),
          earlier != null && earlier.kbps == station.kbps()
              ? earlier
              : new Reported(station.kbps(), nowNanos));
      observer.onReport(nowNanos, report(station).withNoise(floorDbm));
    }
    Sets.difference(reported.keySet(), next.keySet())
        .forEach(gone -> observer.onReport(nowNanos, new Report.Gone(gone)));
    reported = next;
  }

  private static Report.Station report(Destination station) {
    return new Report.Station(
        station.mac(),
        station.signalDbm(),
        station.noiseDbm(),
        List.of(),
        Map.of(),
        station.kbps() == 0 ? null : new Rate(station.kbps()),
        total(station),
        new StationDetail(Capabilities.NONE, null, Map.of(), null, station.frames(), null));
  }

  /** Null until a retry is seen: firmware that retries by itself reports 0 for ever. */
  private static @Nullable Counts total(Destination station) {
    Long frames = station.frames();
    Long retries = station.retries();
    long failures = Objects.requireNonNullElse(station.failures(), 0L);
    return frames == null || retries == null || retries == 0
        ? null
        : new Counts(frames + retries, Math.max(0, frames - failures));
  }

  /** Null if no rate is known. Unlike a driver's, a radio's rate is believed without traffic. */
  @Nullable RadioLink link(long nowNanos, Match match) {
    Destination station = match.destination();
    if (match.kbps() == 0) {
      return null;
    }
    Transmission stated = new Transmission(new Rate(match.kbps()), USUAL_DELIVERY);
    if (station == null) {
      return new RadioLink(new MacAddress(0), Double.NaN, stated, RadioLink.Origin.DLEP, null);
    }
    RadioLink observed = observer.link(nowNanos, station.mac());
    Reported latest = reported.get(station.mac());
    boolean steady = latest == null || nowNanos - latest.sinceNanos >= STEADY_NANOS;
    Integer signalDbm = station.signalDbm();
    return new RadioLink(
        station.mac(),
        signalDbm == null
            ? Double.NaN
            : signalDbm - Objects.requireNonNullElse(station.noiseDbm(), floorDbm),
        observed == null || (steady && !observed.transmission().rate().equals(stated.rate()))
            ? stated
            : observed.transmission(),
        RadioLink.Origin.DLEP,
        null);
  }
}
