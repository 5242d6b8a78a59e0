package org.jolsrd.daemon.kernel.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.jolsrd.daemon.kernel.internal.AnnouncedRoutes.MAX_NETWORKS;

import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Prefix;
import org.junit.jupiter.api.Test;

class AnnouncedRoutesTest {
  private final AnnouncedRoutes routes = new AnnouncedRoutes();

  private static Set<Prefix> hosts(int first, int count) {
    return IntStream.range(first, first + count)
        .mapToObj(i -> Prefix.host(Address.ipv4(0x0A000000 + i)))
        .collect(Collectors.toSet());
  }

  @Test
  void aLeakDisplacesNothingThatIsAnnounced() {
    routes.update(0, hosts(4990, 10), 300);
    routes.update(1, hosts(0, 5000), 300);
    assertThat(routes.networks()).hasSize(MAX_NETWORKS).containsAll(hosts(4990, 10));
  }

  @Test
  void afterMuchChurnNewcomersWaitButThoseThatReturnDoNot() {
    routes.update(0, hosts(0, MAX_NETWORKS), 300);
    routes.update(1, hosts(10_000, MAX_NETWORKS), 300);
    routes.update(2, hosts(20_000, 5), 300);
    assertThat(routes.networks()).isEmpty();
    routes.update(3, hosts(0, 5), 300);
    assertThat(routes.networks()).isEqualTo(hosts(0, 5));
    routes.update(301, hosts(20_000, 5), 300);
    assertThat(routes.networks()).isEqualTo(hosts(20_000, 5));
  }
}
