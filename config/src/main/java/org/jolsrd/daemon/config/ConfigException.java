package org.jolsrd.daemon.config;

import java.util.List;

/** A configuration that cannot be run. The message names the place and the cause. */
public final class ConfigException extends Exception {
  private static final long serialVersionUID = 1;

  public ConfigException(String place, String cause) {
    super(place + ": " + cause);
  }

  /** Several errors, one on each line. */
  ConfigException(List<String> errors) {
    super(String.join("\n", errors));
  }
}
