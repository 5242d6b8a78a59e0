package org.jolsrd.daemon.config;

import java.util.List;

/**
 * The checks of a file with SmartGateway on. 0.1.0 ignored these keywords and ran with any value,
 * so a bad one gets a warning and its default, never an error.
 */
final class GatewayConfigRules {
  private static final int MAIN_TABLE = 254;
  private static final int MAIN_PRIORITY = 32_766;

  private GatewayConfigRules() {}

  static void check(Options options, List<String> warnings) {
    checkRange(options, warnings, Global.SGW_PERIOD, 1000, 320_000_000);
    checkRange(options, warnings, Global.SGW_STABLE_COUNT, 1, 254);
    if (options.get(Global.SGW_THRESHOLD) != 0) {
      checkRange(options, warnings, Global.SGW_THRESHOLD, 10, 100);
    }
    if (options.get(Global.SGW_USE_COUNT) != 1) {
      skip(options, warnings, Global.SGW_USE_COUNT, "jolsrd uses one gateway at a time");
    }
    checkPriorities(options, warnings);
  }

  private static void checkRange(
      Options options, List<String> warnings, Keyword<Integer> keyword, int min, int max) {
    if (options.get(keyword) < min || options.get(keyword) > max) {
      skip(options, warnings, keyword, "it must be from " + min + " to " + max);
    }
  }

  /** A default route that is looked up before the mesh's own routes would swallow their traffic. */
  private static void checkPriorities(Options options, List<String> warnings) {
    int table = options.get(Global.RT_TABLE);
    int previous =
        table == Global.AUTO || table == MAIN_TABLE
            ? MAIN_PRIORITY
            : options.get(Global.RT_TABLE_PRIORITY);
    boolean namesTable = options.get(Global.RT_TABLE_DEFAULT) != Global.AUTO;
    for (Keyword<Integer> keyword :
        List.of(
            Global.RT_TABLE_DEFAULT_OLSR_PRIORITY,
            Global.RT_TABLE_TUNNEL_PRIORITY,
            Global.RT_TABLE_DEFAULT_PRIORITY)) {
      int priority = options.get(keyword);
      // ConfigRules checks the rules for a table that the file names.
      boolean isOurs = keyword == Global.RT_TABLE_TUNNEL_PRIORITY || !namesTable;
      if (isOurs && priority > 0 && priority <= previous) {
        skip(options, warnings, keyword, "it must be above " + previous + ", the rule before it");
      } else {
        previous = Math.max(previous, priority);
      }
    }
  }

  private static void skip(
      Options options, List<String> warnings, Keyword<Integer> keyword, String why) {
    warnings.add(options.place(keyword) + ": " + keyword.name() + " is skipped: " + why);
    options.unset(keyword);
  }
}
