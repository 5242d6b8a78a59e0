package org.jolsrd.daemon.config;

import com.google.common.base.CharMatcher;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** Interface blocks whose name has a * for any run of characters, or a ? for one. */
public final class InterfacePatterns {
  /** So many interfaces are served by way of patterns. */
  public static final int MAX_MATCHES = 256;

  private static final CharMatcher WILDCARD = CharMatcher.anyOf("*?");

  /** The pattern from whose block an interface has its settings. */
  private static final Keyword<String> MATCHED_BY = Keyword.derived("Interface", "");

  private InterfacePatterns() {}

  public static boolean isPattern(String name) {
    return WILDCARD.matchesAnyOf(name);
  }

  /** The name on the block in the file: the interface's own, or a pattern. */
  public static String blockName(InterfaceConfig each) {
    return each.options().isSet(MATCHED_BY) ? each.options().get(MATCHED_BY) : each.name();
  }

  /**
   * A file's configuration with each pattern replaced by its matches. One without any stays, as an
   * interface that is never up. The named ones come first, so that one of them gives the node its
   * main address.
   *
   * @param present the names of devices and address labels; the earlier ones win at the limit
   */
  public static Config expand(Config file, Collection<String> present) {
    List<InterfaceConfig> patterns =
        file.interfaces().stream().filter(each -> isPattern(each.name())).toList();
    List<InterfaceConfig> served = new ArrayList<>(file.interfaces());
    served.removeAll(patterns);
    present.stream()
        .distinct()
        .filter(name -> !file.hasInterface(name) && name.matches("[!-~&&[^\"*?]]+"))
        .flatMap(name -> best(patterns, name).map(pattern -> matched(pattern, name)).stream())
        .limit(MAX_MATCHES)
        .forEach(served::add);
    for (InterfaceConfig pattern : patterns) {
      if (served.stream().noneMatch(each -> blockName(each).equals(pattern.name()))) {
        served.add(pattern);
      }
    }
    return new Config(
        file.options(),
        file.networks(),
        file.interfaceDefaults(),
        List.copyOf(served),
        file.plugins(),
        file.warnings());
  }

  /** The one with the most plain characters, and of those the first in the file. */
  private static Optional<InterfaceConfig> best(List<InterfaceConfig> patterns, String name) {
    return patterns.stream()
        // A label such as eth0:1 is served only if asked for, as with exact names.
        .filter(
            each -> each.name().contains(":") == name.contains(":") && matches(each.name(), name))
        .min(Comparator.comparingInt(each -> -WILDCARD.negate().countIn(each.name())));
  }

  private static boolean matches(String pattern, String name) {
    // A backslash makes any character that is no letter or digit stand for itself.
    return name.matches(
        pattern.replaceAll("[^\\p{L}\\d*?]", "\\\\$0").replace('?', '.').replaceAll("\\*+", ".*"));
  }

  private static InterfaceConfig matched(InterfaceConfig pattern, String name) {
    Options options = new Options(pattern.options());
    options.set(MATCHED_BY, pattern.name(), "");
    return new InterfaceConfig(name, options, pattern.multipliers(), pattern.defaultMultiplier());
  }
}
