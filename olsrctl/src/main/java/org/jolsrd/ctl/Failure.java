package org.jolsrd.ctl;

/** Ends olsrctl with one line and an exit status. */
final class Failure extends RuntimeException {
  static final int NEGATIVE = 1;
  static final int USAGE = 2;
  static final int NO_DAEMON = 3;

  private static final long serialVersionUID = 1;

  final int exitStatus;

  Failure(int exitStatus, String message) {
    super(message, null, false, false);
    this.exitStatus = exitStatus;
  }
}
