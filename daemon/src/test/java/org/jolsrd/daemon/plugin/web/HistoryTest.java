package org.jolsrd.daemon.plugin.web;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.jolsrd.lqe.Rate;
import org.jolsrd.lqe.Transmission;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.MacAddress;
import org.jolsrd.rate.RadioLink;
import org.junit.jupiter.api.Test;

class HistoryTest {
  private static final RadioLink LINK =
      new RadioLink(
          new MacAddress(1),
          20.04,
          new Transmission(Rate.ofMbps(5.5), 1),
          RadioLink.Origin.SNR_MAP,
          null);

  @Test
  void aSampleIsShownForFiveMinutesAndThenItsLinkIsForgotten() {
    History history = new History();
    history.add(Map.of(Address.parse("10.0.0.2"), LINK));
    String gaps = "null,".repeat(149);
    assertThat(history.json())
        .isEqualTo(
            "{\"10.0.0.2\":{\"snr_db\":[" + gaps + "20.0],\"rate_mbps\":[" + gaps + "5.5]}}");
    for (int i = 0; i < 149; i++) {
      history.add(Map.of());
    }
    assertThat(history.json()).contains("[20.0,null,", "[5.5,null,");
    history.add(Map.of());
    assertThat(history.json()).isEqualTo("{}");
  }
}
