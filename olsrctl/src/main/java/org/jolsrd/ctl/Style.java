package org.jolsrd.ctl;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Colours, which are used only on a terminal. */
enum Style {
  PLAIN("0"),
  HEADING("1"),
  GOOD("32"),
  DOUBTFUL("33"),
  BAD("31");

  private static final boolean ENABLED =
      isTerminal()
          && System.getenv().getOrDefault("NO_COLOR", "").isEmpty()
          && !"dumb".equals(System.getenv("TERM"));

  private final String code;

  Style(String code) {
    this.code = code;
  }

  String apply(String text) {
    return ENABLED && this != PLAIN ? "\u001b[" + code + "m" + text + "\u001b[0m" : text;
  }

  private static boolean isTerminal() {
    try {
      return Files.readSymbolicLink(Path.of("/proc/self/fd/1"))
          .toString()
          .matches("/dev/(pts/|tty|console).*");
    } catch (IOException e) {
      return false;
    }
  }
}
