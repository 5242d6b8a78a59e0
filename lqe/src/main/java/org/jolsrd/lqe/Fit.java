package org.jolsrd.lqe;

/**
 * The universal map, bent to suit one link.
 *
 * @param shiftDb how much more SNR each rate needs
 * @param spreadDb the scale of each rate's logistic curve; fading widens it
 * @param ceiling the share of frames at 54 Mb/s that escape collisions, which no SNR helps against
 */
public record Fit(double shiftDb, double spreadDb, double ceiling) {
  static final Fit UNIVERSAL = new Fit(0, 0.7, 1);

  public double delivery(Rate rate, double snrDb) {
    return ceiling(rate) * strongEnough(rate, snrDb);
  }

  /** A longer frame is hit more often: by whatever starts during it, or just before. */
  public double ceiling(Rate rate) {
    return ceiling == 1 ? 1 : Math.pow(ceiling, (1 + 54 / rate.mbps()) / 2);
  }

  double strongEnough(Rate rate, double snrDb) {
    return 1 / (1 + Math.exp((RateTable.halfwayDb(rate) + shiftDb - snrDb) / spreadDb));
  }
}
