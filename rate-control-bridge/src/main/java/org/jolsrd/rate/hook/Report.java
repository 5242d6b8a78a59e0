package org.jolsrd.rate.hook;

import java.util.List;
import java.util.Map;
import org.jolsrd.lqe.Counts;
import org.jolsrd.lqe.Rate;
import org.jolsrd.olsr.net.MacAddress;
import org.jspecify.annotations.Nullable;

/** A line from the hook. */
public sealed interface Report {
  /** How far the daemon can steer a radio. */
  enum Control {
    /** A rate for each station. */
    STATION,
    /** One set of allowed rates for the whole interface. */
    MASK,
    /** The driver alone decides. */
    NONE,
    /** The interface is no radio, or is gone. */
    ABSENT
  }

  /** The first line. */
  record Greeting(int version) implements Report {}

  /** What the driver can do; sent again when that changes. */
  record Radio(Control control, boolean probes, Card card) implements Report {
    public Radio(Control control, boolean probes) {
      this(control, probes, Card.UNKNOWN);
    }
  }

  /**
   * A station in range. Counts are cumulative, and each subframe of an aggregate is a frame.
   *
   * @param rates the legacy rates that the daemon may choose from
   * @param counts an HT or VHT rate whose counts stand may be left out
   * @param bitrate the driver's own choice
   * @param total counts over all rates, from a driver that has none per rate
   */
  record Station(
      MacAddress mac,
      @Nullable Integer signalDbm,
      @Nullable Integer noiseDbm,
      List<Rate> rates,
      Map<Rate, Counts> counts,
      @Nullable Rate bitrate,
      @Nullable Counts total,
      StationDetail detail)
      implements Report {
    public Station(
        MacAddress mac,
        @Nullable Integer signalDbm,
        @Nullable Integer noiseDbm,
        List<Rate> rates,
        Map<Rate, Counts> counts,
        @Nullable Rate bitrate,
        @Nullable Counts total) {
      this(mac, signalDbm, noiseDbm, rates, counts, bitrate, total, StationDetail.NONE);
    }

    /** With a noise floor, where the driver gave none. */
    public Station withNoise(int floorDbm) {
      return noiseDbm != null
          ? this
          : new Station(mac, signalDbm, floorDbm, rates, counts, bitrate, total, detail);
    }
  }

  /** The driver forgot a station. */
  record Gone(MacAddress mac) implements Report {}

  /** A station's broadcast probe arrived. */
  record ProbeHeard(MacAddress mac, Rate rate, int seqno) implements Report {}
}
