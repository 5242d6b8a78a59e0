package org.jolsrd.rate.internal;

/** Why a trial cannot run, in words for the user. */
public final class TrialException extends Exception {
  private static final long serialVersionUID = 1;

  public TrialException(String why) {
    super(why, null, false, false);
  }
}
