package org.jolsrd.rate;

import org.jolsrd.rate.hook.Report;

/** What the daemon does with an interface's radio; docs/radio.md calls these levels 1 to 3. */
public enum RadioLevel {
  PUSHING("level 1, a rate is pushed for each neighbour"),
  MASKING("level 2, the driver picks rates within a mask that jolsrd sets"),
  OBSERVING("level 2, the driver picks rates and jolsrd observes them"),
  NONE("level 3, no radio data; links are rated by reception");

  private final String description;

  RadioLevel(String description) {
    this.description = description;
  }

  public String description() {
    return description;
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
