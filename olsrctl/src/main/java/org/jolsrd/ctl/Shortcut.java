package org.jolsrd.ctl;

import java.util.ArrayList;
import java.util.List;

/**
 * Runs the plainest command lines without picocli, which takes longer to read its annotations than
 * all the rest takes together. Any other line, and so every mistake, is left to picocli.
 */
final class Shortcut {
  private Shortcut() {}

  /** Tells whether it ran the command. If not, {@code olsrctl} is of no further use. */
  static boolean run(Olsrctl olsrctl, List<String> arguments) {
    List<String> words = new ArrayList<>(arguments);
    olsrctl.json = words.remove("--json");
    olsrctl.ipv4 = words.remove("-4");
    olsrctl.ipv6 = words.remove("-6");
    if (words.size() == 1) {
      return run(olsrctl, words.get(0));
    }
    return words.size() == 2
        && isAddressLike(words.get(1))
        && run(olsrctl, words.get(0), words.get(1));
  }

  private static boolean isAddressLike(String word) {
    return !word.isEmpty() && Character.isLetterOrDigit(word.charAt(0));
  }

  private static boolean run(Olsrctl olsrctl, String command) {
    switch (command) {
      case "status" -> olsrctl.status();
      case "routes" -> olsrctl.routes("");
      case "neighbors" -> olsrctl.neighbors();
      case "links" -> olsrctl.links();
      case "topology" -> olsrctl.topology();
      case "hna" -> olsrctl.hna();
      case "interfaces" -> olsrctl.interfaces();
      case "counters" -> olsrctl.counters();
      default -> {
        return false;
      }
    }
    return true;
  }

  private static boolean run(Olsrctl olsrctl, String command, String address) {
    switch (command) {
      case "routes" -> olsrctl.routes(address);
      case "path" -> olsrctl.path(address);
      default -> {
        return false;
      }
    }
    return true;
  }
}
