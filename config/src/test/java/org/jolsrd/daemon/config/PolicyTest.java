package org.jolsrd.daemon.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.jolsrd.daemon.config.internal.AnnounceRule;
import org.jolsrd.daemon.config.internal.ReceiveRule;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Prefix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PolicyTest {
  private static final String FILE =
      """
      HnaFilter {
        Accept 0.0.0.0/0 exact from 10.0.0.1
        refuse 0.0.0.0/0 exact
        Refuse 192.168.1.0 255.255.255.0
        Refuse any from 10.66.0.0/16
      }
      HnaFilter { Accept 10.0.0.0/8 upto 24 Refuse 10.0.0.0/8 Refuse 172.16.0.1 from 10.0.0.9 }
      HnaFromKernel {
        Skip 10.20.9.0/24
        Announce 10.20.0.0/16 upto 24 table 100 proto bird
        Announce 10.30.0.0/16 exact blackhole
        Announce 0.0.0.0/0 exact table 50
        Announce 192.168.0.0/16 protocol kernel
        Announce any
      }
      """;

  /** By way of its printed form, which must mean the same. */
  private static Config parse(String text) throws ConfigException {
    return Config.parse("printed", Config.parse("f", text + "\nInterface \"a\" {}").effective());
  }

  @ParameterizedTest
  @CsvSource({
    "0.0.0.0/0, 10.0.0.1, false", "0.0.0.0/0, 10.0.0.2, true", "192.168.1.128/25, 10.0.0.1, true",
    "192.168.0.0/16, 10.0.0.1, false", "172.20.0.0/16, 10.66.1.1, true",
        "10.1.2.0/24, 10.0.0.2, false",
    "10.1.2.0/25, 10.0.0.2, true", "172.16.0.1/32, 10.0.0.9, true", "172.16.0.1/32, 10.0.0.8, false"
  })
  void theFirstRuleThatMatchesDecides(String network, String originator, boolean refused)
      throws ConfigException {
    assertThat(
            ReceiveRule.refuse(
                parse(FILE).get(Policy.FILTER), Address.parse(originator), Prefix.parse(network)))
        .isEqualTo(refused);
  }

  @ParameterizedTest
  @CsvSource({
    "10.20.1.0/24, 100, 12, false, 1", "10.20.9.0/24, 100, 12, false, -1",
        "10.20.1.0/25, 100, 12, false, -1",
    "10.20.1.0/24, 100, 4, false, -1", "10.20.1.0/24, 100, 12, true, -1",
        "10.30.0.0/16, 254, 12, true, 2",
    "0.0.0.0/0, 50, 3, false, 3", "0.0.0.0/0, 254, 3, false, -1", "::/0, 254, 3, false, -1",
    "2000::/3, 254, 3, false, -1", "192.168.1.0/24, 254, 2, false, 4",
        "10.0.0.0/24, 254, 2, false, -1",
    "172.16.0.0/12, 254, 3, false, 5", "172.16.0.0/12, 7, 3, false, -1"
  })
  void whatARuleLeavesOpenNeverAnnouncesMore(
      String network, int table, int protocol, boolean drops, int rule) throws ConfigException {
    assertThat(
            AnnounceRule.announcing(
                parse(FILE).get(Policy.FROM_KERNEL), Prefix.parse(network), table, protocol, drops))
        .isEqualTo(rule);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "HnaFilter { Deny any } | expected Accept, Refuse or '}'",
        "HnaFilter { Refuse any form 10.0.0.1 } | found 'form'; a rule may end in exact, upto, from",
        "HnaFilter { Refuse 192.168.1.1/24 } | the network is 192.168.1.0/24",
        "HnaFilter { Refuse } | expected a network",
        "HnaFilter { Refuse 10.0.0.0/8 upto 4 } | from 8 to 32",
        "HnaFilter { Refuse 10.0.0.0/8 from fd00::1 } | different families",
        "HnaFilter { Refuse any from 10.0.0.1 from 10.0.0.2 } | one rule for each case",
        "HnaFromKernel { Announce any protocol brid } | bird",
        "HnaFromKernel { Announce any table uplink } | or main"
      })
  void aRuleThatIsNotUnderstoodIsAnError(String text, String complaint) {
    assertThatThrownBy(() -> parse(text))
        .hasMessageStartingWith("f:1: ")
        .hasMessageContaining(complaint);
  }

  @Test
  void rulesAreBoundedAndOneOfTheOtherFamilyIsPointedOut() throws ConfigException {
    assertThatThrownBy(() -> parse("HnaFilter {" + " Refuse any".repeat(257) + " }"))
        .hasMessageContaining("at most 256");
    assertThat(parse("HnaFilter { Refuse fd00::/8 }").warnings())
        .singleElement()
        .asString()
        .endsWith("'Refuse fd00::/8' matches nothing under IpVersion 4");
  }
}
