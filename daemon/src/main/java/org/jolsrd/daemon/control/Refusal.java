package org.jolsrd.daemon.control;

import org.jolsrd.daemon.status.internal.QueryException;
import org.jolsrd.daemon.util.Text;

/** Why a request has no answer, in words for the user. */
public final class Refusal extends Exception {
  private static final long serialVersionUID = 1;

  Refusal(String why) {
    super(Text.printable(why), null, false, false);
  }

  public String json() {
    return new QueryException(String.valueOf(getMessage())).json();
  }
}
