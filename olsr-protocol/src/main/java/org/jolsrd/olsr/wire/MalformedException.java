package org.jolsrd.olsr.wire;

/** Bytes from the network that break their format. Carries no stack trace: they may be many. */
public final class MalformedException extends Exception {
  private static final long serialVersionUID = 1;

  public MalformedException(String cause) {
    super(cause, null, false, false);
  }
}
