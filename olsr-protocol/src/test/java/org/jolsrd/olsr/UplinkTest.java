package org.jolsrd.olsr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.jolsrd.olsr.Bench.node;
import static org.jolsrd.olsr.Bench.sym;
import static org.jolsrd.olsr.Nanos.SECOND;

import com.google.common.collect.Iterables;
import java.util.List;
import org.jolsrd.olsr.internal.topology.GatewayView;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.net.Prefix;
import org.jolsrd.olsr.wire.Gateway;
import org.jolsrd.olsr.wire.Hna;
import org.jolsrd.olsr.wire.MalformedException;
import org.jolsrd.olsr.wire.Message;
import org.junit.jupiter.api.Test;

/** SmartGateway's descriptions, as a router takes and gives them. */
class UplinkTest {
  private static final Prefix INTERNET = Prefix.parse("0.0.0.0/0");
  private static final Gateway UPLINK = new Gateway(2000, 16000, true, true, false, null);

  private final Bench bench = new Bench(Metric.ETX_FF);

  private void announce(Hna.Entry entry) {
    bench.hello(2, sym(1));
    bench.receive(
        2,
        bench.message(
            Message.HNA, 2, 255, new Hna(List.of(entry)).encode(Family.IPV4, 100).get(0)));
    bench.run(2 * SECOND);
  }

  @Test
  void olsrdsUplinkWithoutSpeedIsAWithdrawal() {
    announce(UPLINK.entry(INTERNET));
    assertThat(bench.routes).containsKey(INTERNET);
    announce(new Hna.Entry(INTERNET.address(), Address.parse("0.1.0.0")));
    assertThat(bench.routes).doesNotContainKey(INTERNET);
    assertThat(bench.router.gateways(node(2)).offers()).isEmpty();
  }

  @Test
  void theGatewayInUseIsListedForAsLongAsItAnnouncesTheDefaultRoute() {
    announce(UPLINK.entry(INTERNET));
    assertThat(bench.router.gateways(null).offers())
        .containsExactly(new GatewayView.Offer(node(2), UPLINK, bench.route(2)));
    announce(Hna.Entry.of(INTERNET));
    assertThat(bench.router.gateways(null).offers()).isEmpty();
    assertThat(bench.router.gateways(node(2)).offers())
        .containsExactly(new GatewayView.Offer(node(2), null, bench.route(2)));
  }

  @Test
  void ourWithdrawalHasNoSpeed() throws MalformedException {
    for (List<Prefix> networks : List.of(List.of(INTERNET), List.<Prefix>of())) {
      bench.router.reconfigure(
          bench.now,
          new RouterSettings(
              Metric.ETX_FF, 3, 7, true, null, 1, 0, networks, UPLINK, GatewayFilter.NONE));
      bench.hello(2, sym(1));
      bench.run(3 * SECOND);
      Message last = Iterables.getLast(bench.sent(Message.HNA)).message();
      assertThat(Hna.decode(Family.IPV4, last.body()).entries().get(0).mask())
          .hasToString(networks.isEmpty() ? "0.7.0.0" : "0.7.11.123");
    }
  }
}
