package org.jolsrd.daemon.plugin.info;

import java.util.List;
import org.jolsrd.daemon.config.Invocation;
import org.jolsrd.daemon.status.Status;
import org.jspecify.annotations.Nullable;

/** What sets one info plugin apart from the others. */
interface InfoFormat {
  /** For the Server header. */
  String server();

  default String contentType() {
    return "application/vnd.api+json";
  }

  /** Whether the plugin knows a command such as "lin". */
  boolean knows(String command);

  /**
   * The answer to known commands; to none, if the request was blank.
   *
   * @return null for "no content"
   */
  @Nullable String answer(Status status, Invocation invocation, List<String> commands);

  /** The body of an error without HTTP. */
  String error(Status status, String reason);
}
