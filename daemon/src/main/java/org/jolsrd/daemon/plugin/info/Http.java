package org.jolsrd.daemon.plugin.info;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.google.common.primitives.Bytes;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The little HTTP that status ports need: one request line in, one answer out. */
public final class Http {
  private static final Pattern REQUEST =
      Pattern.compile("(GET|POST|HEAD|OPTIONS) +(\\S*)( +HTTP/1\\.[01])?");
  private static final Map<Integer, String> REASONS =
      Map.of(
          200,
          "OK",
          204,
          "No Content",
          403,
          "Forbidden",
          404,
          "Not Found",
          408,
          "Request Timeout",
          413,
          "Request Entity Too Large");

  private Http() {}

  /** The path of an HTTP request line, or null if the line is none. */
  public static @Nullable String path(String line) {
    Matcher request = REQUEST.matcher(line.strip());
    return request.matches() ? request.group(2) : null;
  }

  public static String status(int code) {
    return code + " " + REASONS.get(code);
  }

  /** A whole response. Each header line ends with CRLF. */
  public static byte[] response(int code, String server, String headers, byte[] body) {
    String date =
        DateTimeFormatter.ofPattern("EEE, dd MMM yyyy HH:mm:ss 'GMT'", Locale.US)
            .format(Instant.now().atOffset(ZoneOffset.UTC));
    byte[] head =
        ("HTTP/1.1 "
                + status(code)
                + "\r\nDate: "
                + date
                + "\r\nServer: "
                + server
                + "\r\nConnection: close\r\n"
                + headers
                + String.format(
                    Locale.ROOT,
                    "Content-Length: %-12d\r\nCache-Control: no-cache\r\n\r\n",
                    body.length))
            .getBytes(US_ASCII);
    return Bytes.concat(head, body);
  }
}
