package org.jolsrd.daemon.config;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class InterfacePatternsTest {
  private static List<String> served(String file, List<String> present) throws ConfigException {
    Config config = Config.parse("f", file);
    assertThat(config.warnings()).isEmpty();
    return InterfacePatterns.expand(config, present).interfaces().stream()
        .map(each -> each.name() + " " + each.options().find(PerInterface.WEIGHT).orElse(0))
        .toList();
  }

  @Test
  void anExactNameWinsAndThenTheLongestPattern() throws ConfigException {
    assertThat(
            served(
                """
                Interface "wg*" { Weight 1 } Interface "wg-far*" { Weight 2 }
                Interface "wg0" { Weight 3 } Interface "eth0.?" "w?1" "tun*" "eth0:*" { Weight 4 }
                """,
                List.of(
                    "wg0", "wg1", "wg-far7", "wg1:a", "eth0.5", "eth0x5", "eth0.55", "eth0:1",
                    "wg\033")))
        .containsExactly("wg0 3", "wg1 1", "wg-far7 2", "eth0.5 4", "eth0:1 4", "w?1 4", "tun* 4");
  }

  @Test
  void pastTheLimitTheEarlierOnesStay() throws ConfigException {
    assertThat(
            served("Interface \"*\" {}", IntStream.range(0, 300).mapToObj(i -> "t" + i).toList()))
        .hasSize(InterfacePatterns.MAX_MATCHES)
        .endsWith("t255 0");
  }
}
