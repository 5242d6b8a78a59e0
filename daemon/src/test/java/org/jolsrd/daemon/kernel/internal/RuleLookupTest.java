package org.jolsrd.daemon.kernel.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.jolsrd.netlink.HostRoute;
import org.jolsrd.netlink.HostRule;
import org.jolsrd.netlink.KernelRoute;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.net.Prefix;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Rules are written as for ip rule, and come before that for the main table, 254. */
class RuleLookupTest {
  private static final Prefix ALL = Prefix.all(Family.IPV4);

  @ParameterizedTest
  @CsvSource({
    "254, nop, 254",
    "50, nop, 0",
    "50, lookup 50, 50",
    "50, iif mesh lookup 50, 50",
    "50, iif lo lookup 50, 0",
    "50, from 10.0.0.0/8 lookup 50, 50",
    "50, from 10.0.0.1/32 lookup 50, 0",
    "50, from 192.168.8.0/24 lookup 50, 0",
    "50, to 172.16.0.0/12 lookup 50, 0",
    "50, fwmark lookup 50, 0",
    "50 254, lookup 254 suppress_prefixlength 0; not fwmark lookup 50, 50",
    "50, goto 3; unreachable; lookup 50, 50",
    "50, goto 9; lookup 50, 50",
    "throw:50 254, lookup 50, 254",
    "drop:50 254, lookup 50, 0",
    "254, iif mesh unreachable, 0",
    "50 254, iif mesh fwmark lookup 50; iif mesh unreachable, 254"
  })
  void anUplinkCountsIfTheMeshsPacketsGetToIt(String defaultRoutes, String rules, int table) {
    List<HostRule> parsed = new ArrayList<>();
    for (String rule : (rules + "; lookup 254").split("; ", -1)) {
      parsed.add(rule(parsed.size() + 1, List.of(rule.split(" ", -1))));
    }
    RuleLookup lookup =
        new RuleLookup(
            parsed,
            List.of(defaultRoutes.split(" ", -1)).stream().map(RuleLookupTest::route).toList());
    assertThat(
            lookup
                .tableFor(
                    ALL,
                    List.of(new RuleLookup.Arrival("mesh", List.of(Address.parse("10.0.0.1")))))
                .orElse(0))
        .isEqualTo(table);
  }

  private static HostRoute route(String word) {
    return new HostRoute(
        new KernelRoute(ALL, null, 2, Integer.parseInt(word.replaceFirst(".*:", "")), 3, 0, null),
        word.startsWith("throw")
            ? HostRoute.Action.THROW
            : word.startsWith("drop") ? HostRoute.Action.DROP : HostRoute.Action.FORWARD,
        false,
        false);
  }

  private static HostRule rule(int priority, List<String> words) {
    return new HostRule(
        priority,
        words.contains("lookup")
            ? HostRule.Action.LOOK_UP
            : words.contains("goto")
                ? HostRule.Action.GO_TO
                : words.contains("nop") ? HostRule.Action.NOTHING : HostRule.Action.DROP,
        Integer.parseInt(after(words, "lookup", after(words, "goto", "0"))),
        words.contains("not"),
        Prefix.parse(after(words, "from", "0.0.0.0/0")),
        Prefix.parse(after(words, "to", "0.0.0.0/0")),
        after(words, "iif", null),
        words.contains("fwmark"),
        Integer.parseInt(after(words, "suppress_prefixlength", "-1")));
  }

  private static String after(List<String> words, String key, String absent) {
    return words.contains(key) ? words.get(words.indexOf(key) + 1) : absent;
  }
}
