package org.jolsrd.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import org.jolsrd.lab.netns.Host;
import org.jolsrd.lab.netns.Program;

/** A ping across the mesh that must lose nothing. */
final class SteadyPing {
  private final Program ping;

  SteadyPing(Host from, String to) throws IOException {
    MeshTest.awaitPing(from, to);
    ping = from.start("ping", "-n", "-i0.05", "-w170", to);
  }

  void assertWhole() throws IOException {
    long replies = replies().size();
    MeshTest.eventually("more replies", () -> replies().size() > replies + 20);
    List<Integer> seen = replies();
    assertThat(seen).hasSize(Collections.max(seen));
  }

  private List<Integer> replies() {
    return Pattern.compile("icmp_seq=(\\d+) ttl")
        .matcher(ping.output())
        .results()
        .map(reply -> Integer.valueOf(reply.group(1)))
        .toList();
  }
}
