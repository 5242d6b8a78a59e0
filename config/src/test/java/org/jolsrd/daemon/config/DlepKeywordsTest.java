package org.jolsrd.daemon.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.MacAddress;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DlepKeywordsTest {
  private static Config parse(String lines) throws ConfigException {
    return Config.parse("test", "Interface \"eth0\" {\n" + lines + "\n}");
  }

  @Test
  void radiosAndNeighboursAddUpAndPrintAsTheyRead() throws ConfigException {
    Config config =
        parse(
            """
            Dlep yes
            DlepInterface "eth0.9"
            DlepRadio 192.168.1.20
            DlepRadio fe80::1 8540
            DlepNeighbor 10.0.0.2 02:00:00:00:00:0A
            DlepNeighbor 10.0.0.3 none
            """);
    for (Config each : List.of(config, Config.parse("printed", config.effective()))) {
      assertThat(each.warnings()).isEmpty();
      assertThat(each.usesDlep("eth0")).isTrue();
      assertThat(DlepSettings.of(each.interfaceNamed("eth0").options()))
          .isEqualTo(
              new DlepSettings(
                  "eth0.9",
                  List.of(
                      new DlepSettings.Radio(Address.parse("192.168.1.20"), 854),
                      new DlepSettings.Radio(Address.parse("fe80::1"), 8540)),
                  Map.of(
                      Address.parse("10.0.0.2"), new MacAddress(0x0200_0000_000AL),
                      Address.parse("10.0.0.3"), new MacAddress(0))));
    }
  }

  @Test
  void itIsOffUnlessAskedFor() throws ConfigException {
    Config config = parse("DlepRadio 192.168.1.20");
    assertThat(config.usesDlep("eth0")).isFalse();
    assertThat(config.warnings())
        .containsExactly("test:2: DlepRadio has no effect without Dlep yes");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "DlepRadio 224.0.0.117 | not an address that a radio can have",
        "DlepRadio 10.0.0.1 70000 | from 1 to 65535",
        "DlepRadio ::2 ::3 ::4 ::5 ::6 ::7 ::8 ::9 ::a | at most 8 radios",
        "DlepNeighbor 10.0.0.1 02:00 | not a MAC address",
        "DlepNeighbor 10.0.0.1 | expected a MAC address",
        "DlepInterface \"a/b\" | the name of an interface"
      })
  void anErrorNamesItsCause(String line, String cause) {
    assertThatThrownBy(() -> parse(line)).hasMessageContainingAll("test:2", cause);
  }
}
