package org.jolsrd.daemon.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import org.jolsrd.olsr.net.Address;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CableKeywordsTest {
  @Test
  void aNeighboursRateStandsBesideTheInterfacesAndOverTheDefaults() throws ConfigException {
    Config config =
        Config.parse(
            "f",
            """
            Interface "a" { FixedRate 10.0.0.2 1 FixedRate default 20.5 FixedRate fd00::1 3 }
            InterfaceDefaults { FixedRate 10.0.0.2 7 FixedRate 10.0.0.3 8 }
            """);
    for (Config each : new Config[] {config, Config.parse("printed", config.effective())}) {
      Options options = each.interfaceNamed("a").options();
      assertThat(options.get(PerInterface.FIXED_RATE)).isEqualTo(20.5);
      assertThat(PerInterface.CABLE.neighborRates(options))
          .isEqualTo(
              Map.of(
                  Address.parse("10.0.0.2"),
                  1.0,
                  Address.parse("10.0.0.3"),
                  8.0,
                  Address.parse("fd00::1"),
                  3.0));
    }
    assertThat(config.warnings())
        .containsExactly("f:1: FixedRate fd00::1 has no effect in an IPv4 mesh");
  }

  @ParameterizedTest
  @CsvSource({
    "FixedRate 10.0.0.2, expected a number",
    "FixedRate 10.0.0.2 0, FixedRate must be a number from 0.001",
    "FixedRate 10.0.0.256 1, 10.0.0.256",
    "RttMax 120, RttMax must be a number from 0.0 to 2.0",
    "RttMin 0.2, RttMax must be above RttMin"
  })
  void aBadLineIsNamed(String line, String complaint) {
    assertThatThrownBy(() -> Config.parse("f", "Interface \"a\" { " + line + " }"))
        .hasMessageStartingWith("f:1: ")
        .hasMessageContaining(complaint);
  }
}
