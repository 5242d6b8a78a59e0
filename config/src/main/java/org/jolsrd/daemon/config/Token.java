package org.jolsrd.daemon.config;

import org.jolsrd.daemon.util.Text;

/**
 * A word, a brace or a quoted string.
 *
 * @param place file and line, or the flag
 */
record Token(String text, boolean quoted, String place) {
  boolean is(String word) {
    return !quoted && text.equalsIgnoreCase(word);
  }

  boolean isBrace() {
    return is("{") || is("}");
  }

  /** Whether olsrd's lexer finds no value in it, and so passes over it. */
  boolean isNoise() {
    return !quoted
        && !text.matches("(?is).*[\\d/{}].*|.*::.*|yes|no|true|false|on|off|auto|none|default");
  }

  ConfigException error(String cause) {
    return new ConfigException(place, cause);
  }

  /** For a message: short, and on one line. */
  @Override
  public String toString() {
    return "'" + Text.printable(text.length() > 60 ? text.substring(0, 60) + "..." : text) + "'";
  }
}
