package org.jolsrd.rate;

import java.util.Locale;
import org.jolsrd.rate.hook.Report;

/** What the daemon does with an interface's radio: its mode, in the words of docs/radio.md. */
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

  /** What JSON and the metrics call the level. */
  public int number() {
    return number;
  }

  public String description() {
    return "radio mode " + name().toLowerCase(Locale.ROOT) + ", " + meaning;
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
