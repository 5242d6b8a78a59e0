package org.jolsrd.daemon.status.internal;

import org.jolsrd.daemon.util.Json;
import org.jolsrd.daemon.util.Text;

/** Why a request has no answer, in words for the user. */
public final class QueryException extends Exception {
  private static final long serialVersionUID = 1;

  public QueryException(String why) {
    super(Text.printable(why), null, false, false);
  }

  public String json() {
    Json json = new Json(false);
    return json.object(() -> json.put("error", getMessage())).toString();
  }
}
