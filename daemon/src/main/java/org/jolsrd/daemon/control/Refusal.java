package org.jolsrd.daemon.control;

import org.jolsrd.daemon.status.internal.QueryException;
import org.jolsrd.daemon.util.Text;

/**
 * Why a request has no answer, in words for the user.
 *
 * @deprecated Only {@link Queries} throws it.
 */
@Deprecated(since = "0.3.0")
public final class Refusal extends Exception {
  private static final long serialVersionUID = 1;

  Refusal(String why) {
    super(Text.printable(why), null, false, false);
  }

  public String json() {
    return new QueryException(String.valueOf(getMessage())).json();
  }
}
