package org.jolsrd.daemon.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Comparator;
import java.util.stream.Collectors;
import org.jolsrd.daemon.config.Config;
import org.jolsrd.daemon.config.ConfigException;
import org.jolsrd.daemon.config.Global;
import org.jolsrd.netlink.Rule;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PolicyRulesTest {
  /** The tables of the plain and the tunnel's default route, then each rule as priority:table. */
  private static String layout(Config config) {
    return PolicyRules.table(config, Global.RT_TABLE_DEFAULT)
        + " "
        + PolicyRules.table(config, Global.RT_TABLE_TUNNEL)
        + PolicyRules.of(config).stream()
            .sorted(Comparator.comparingInt(Rule::priority))
            .map(
                rule ->
                    " "
                        + rule.priority()
                        + ":"
                        + rule.table()
                        + (rule.incomingInterface() == null ? "" : "i"))
            .collect(Collectors.joining());
  }

  /** Without tunnels, every file gets what 0.1.0 gave it. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      ''|223 224 32776:223i 32786:224 32796:223|254 254
      RtTableDefault 254|254 254|254 254
      RtTableDefaultPriority none|254 254|254 254
      RtTableDefaultPriority 40000|223 224 32776:223i 32786:224 40000:223|254 254
      RtTableDefaultPriority 32780|223 224 32776:223i 32779:224 32780:223|254 254
      RtTableTunnelPriority 9|223 224 32776:223i 32786:224 32796:223|254 254
      RtTable 111 RtTablePriority 100|223 224 100:111 32776:223i 32786:224 32796:223|254 254 100:111
      RtTable 111 RtTablePriority 100 RtTableDefault 112 RtTableDefaultPriority 120|112 224 100:111 118:112i 119:224 120:112|112 254 100:111 120:112
      RtTableDefault 112 RtTableDefaultPriority 120|112 224 120:112 32776:112i 32786:224|112 254 120:112
      RtTable 111 RtTableDefault 112 RtTableTunnel 113 RtTableDefaultOlsrPriority 20000 RtTableTunnelPriority 100000|112 113 20000:112i 100000:113 100010:112|112 113 20000:112i
      """)
  void defaultRoutesAreAlwaysLookedUpAndHideNoOthers(
      String settings, String withTunnels, String without) throws ConfigException {
    Config config = Config.parse("test", "SmartGateway yes " + settings + " Interface \"a\" {}");
    assertThat(layout(config)).isEqualTo(withTunnels);
    assertThat(layout(config.withoutTunnels())).isEqualTo(without);
  }
}
