package org.jolsrd.rate;

import org.jolsrd.rate.hook.Report;

/** What the daemon does with an interface's radio; docs/radio.md calls these levels 1 to 3. */
public enum RadioLevel {
  PUSHING(1, "a rate is pushed for each neighbour"),
  MASKING(2, "the driver picks rates within a mask that jolsrd sets"),
  OBSERVING(2, "the driver picks rates and jolsrd observes them"),
  NONE(3, "no radio data; links are rated by reception");

  private final int number;
  private final String meaning;

  RadioLevel(int number, String meaning) {
    this.number = number;
    this.meaning = meaning;
  }

  public int number() {
    return number;
  }

  public String description() {
    return "level " + number + ", " + meaning;
  }

  static RadioLevel of(Report.Control control, RadioSettings.Steering steering) {
    if (control == Report.Control.ABSENT) {
      return NONE;
    }
    if (control == Report.Control.STATION && steering != RadioSettings.Steering.OBSERVE) {
      return PUSHING;
    }
    return control == Report.Control.MASK && steering == RadioSettings.Steering.MASK
        ? MASKING
        : OBSERVING;
  }
}
