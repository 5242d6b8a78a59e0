package org.jolsrd.dlep.internal;

import java.util.Locale;

/** The status codes of RFC 8175, section 13.1. */
enum Status {
  SUCCESS(0),
  NOT_INTERESTED(1),
  UNKNOWN_MESSAGE(128),
  UNEXPECTED_MESSAGE(129),
  INVALID_DATA(130),
  INVALID_DESTINATION(131),
  TIMED_OUT(132),
  SHUTTING_DOWN(255);

  final int code;

  Status(int code) {
    this.code = code;
  }

  /** By table 2. Section 12.2 draws the line at 100, but no code between the two is assigned. */
  static boolean terminates(int code) {
    return code >= UNKNOWN_MESSAGE.code;
  }

  static String describe(int code) {
    for (Status status : values()) {
      if (status.code == code) {
        return status.name().toLowerCase(Locale.ROOT).replace('_', ' ');
      }
    }
    return "status " + code;
  }
}
