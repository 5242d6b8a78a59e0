package org.jolsrd.daemon.kernel;

import com.google.common.primitives.Ints;
import java.util.List;
import java.util.stream.Stream;
import org.jolsrd.daemon.config.Config;
import org.jolsrd.daemon.config.Global;
import org.jolsrd.daemon.config.InterfacePatterns;
import org.jolsrd.daemon.config.Keyword;
import org.jolsrd.netlink.KernelRoute;
import org.jolsrd.netlink.Rule;
import org.jspecify.annotations.Nullable;

/** The tables that routes go into and the rules that look them up, with "auto" resolved. */
final class PolicyRules {
  private static final int DEFAULT_TABLE = 223;
  private static final int TUNNEL_TABLE = 224;

  /** This table and those above it have rules of the kernel's own. */
  private static final int FIRST_RESERVED_TABLE = 253;

  private static final int MAIN_PRIORITY = 32_766;
  private static final int PRIORITY_STEP = 10;

  /**
   * What a neighbour hands over goes on hop by hop. All else tries the tunnel, and takes the plain
   * default route while there is none.
   */
  private static final List<Keyword<Integer>> DEFAULT_RULES =
      List.of(
          Global.RT_TABLE_DEFAULT_OLSR_PRIORITY,
          Global.RT_TABLE_TUNNEL_PRIORITY,
          Global.RT_TABLE_DEFAULT_PRIORITY);

  private PolicyRules() {}

  static int table(Config config, Keyword<Integer> keyword) {
    if (config.get(keyword) != Global.AUTO) {
      return config.get(keyword);
    } else if (!config.usesTunnels() || keyword == Global.RT_TABLE) {
      return KernelRoute.MAIN_TABLE;
    } else if (keyword == Global.RT_TABLE_DEFAULT) {
      // A table that no rule looks up would leave the node without a default route.
      return config.get(Global.RT_TABLE_DEFAULT_PRIORITY) == Global.NONE
          ? KernelRoute.MAIN_TABLE
          : DEFAULT_TABLE;
    }
    int defaultTable = table(config, Global.RT_TABLE_DEFAULT);
    return defaultTable >= FIRST_RESERVED_TABLE ? defaultTable : TUNNEL_TABLE;
  }

  /** {@link Global#NONE} if there is no such rule. */
  static int priority(Config config, Keyword<Integer> keyword) {
    if (table(config, tableOf(keyword)) >= FIRST_RESERVED_TABLE
        || (keyword == Global.RT_TABLE_TUNNEL_PRIORITY && !config.usesTunnels())) {
      return Global.NONE;
    } else if (config.get(keyword) != Global.AUTO) {
      return config.get(keyword);
    }
    return config.usesTunnels() && DEFAULT_RULES.contains(keyword)
        ? automaticPriority(config, DEFAULT_RULES.indexOf(keyword))
        : Global.NONE;
  }

  /**
   * A step above the rule before, as in olsrd, but behind the main table, whose routes it would
   * hide. Only a rule that must come before one of the file's moves up.
   */
  private static int automaticPriority(Config config, int place) {
    int meshPriority =
        table(config, Global.RT_TABLE) == KernelRoute.MAIN_TABLE
            ? MAIN_PRIORITY
            : config.get(Global.RT_TABLE_PRIORITY);
    long priority = Math.max(MAIN_PRIORITY, meshPriority);
    for (int i = 0; i <= place; i++) {
      priority =
          config.get(DEFAULT_RULES.get(i)) > 0
              ? Math.max(priority, config.get(DEFAULT_RULES.get(i)))
              : priority + PRIORITY_STEP;
    }
    for (int i = place + 1; i < DEFAULT_RULES.size(); i++) {
      int justBefore = config.get(DEFAULT_RULES.get(i)) - (i - place);
      if (justBefore > Math.max(0, meshPriority)) {
        priority = Math.min(priority, justBefore);
      }
    }
    return Ints.saturatedCast(priority);
  }

  static List<Rule> of(Config config) {
    return Stream.concat(
            Stream.of(
                    Global.RT_TABLE_PRIORITY,
                    Global.RT_TABLE_TUNNEL_PRIORITY,
                    Global.RT_TABLE_DEFAULT_PRIORITY)
                .map(keyword -> rule(config, keyword, null)),
            config.interfaces().stream()
                .filter(each -> !InterfacePatterns.isPattern(each.name()))
                .map(
                    each ->
                        rule(
                            config,
                            Global.RT_TABLE_DEFAULT_OLSR_PRIORITY,
                            Binding.device(each.name()))))
        .filter(rule -> rule.priority() > 0)
        .toList();
  }

  private static Rule rule(Config config, Keyword<Integer> keyword, @Nullable String device) {
    return new Rule(priority(config, keyword), table(config, tableOf(keyword)), device);
  }

  private static Keyword<Integer> tableOf(Keyword<Integer> priority) {
    return priority == Global.RT_TABLE_PRIORITY
        ? Global.RT_TABLE
        : priority == Global.RT_TABLE_TUNNEL_PRIORITY
            ? Global.RT_TABLE_TUNNEL
            : Global.RT_TABLE_DEFAULT;
  }
}
