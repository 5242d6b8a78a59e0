package org.jolsrd.olsr.wire;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.jolsrd.olsr.net.Prefix;
import org.junit.jupiter.api.Test;

class GatewayTest {
  @Test
  void theMaskIsTheOneThatOlsrdSends() {
    Prefix internet = Prefix.parse("0.0.0.0/0");
    Gateway gateway =
        new Gateway(2000, 16_000, false, true, false, null).offering(List.of(internet));
    assertThat(gateway.entry(internet).mask()).hasToString("0.7.11.123");
    assertThat(Gateway.of(gateway.entry(internet))).isEqualTo(gateway);
    assertThat(Gateway.of(Hna.Entry.of(internet))).isNull();
  }

  @Test
  void anIpv6UplinkCarriesItsPrefix() {
    Prefix internet = Prefix.parse("2000::/3");
    Gateway gateway =
        new Gateway(320_000_000, 2, false, false, true, Prefix.parse("2001:db8::/48"));
    assertThat(gateway.entry(internet).network()).isEqualTo(internet);
    assertThat(Gateway.of(gateway.entry(internet))).isEqualTo(gateway);
  }
}
