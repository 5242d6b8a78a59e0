package org.jolsrd.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jolsrd.lab.netns.Host;
import org.jolsrd.lab.netns.Program;
import org.junit.jupiter.api.Test;

/** DebugLevel 0, as init scripts use it. */
class DetachTest extends MeshTest {
  @Test
  void theLauncherReturnsOnceTheDaemonRoutesAndTheLogGoesToSyslog() throws IOException {
    Host host = testbed.host("host");
    Host peer = testbed.host("peer");
    testbed.segment().attach(host, "eth0", "10.0.0.1/32").attach(peer, "eth0", "10.7.0.2/32");
    Path olsrd =
        Files.createSymbolicLink(host.file("conf").resolveSibling("olsrd"), Path.of(jolsrd()));
    // With /dev and the process ids private, nothing reaches this machine's syslog or outlives the
    // test.
    Program init =
        host.start(
            "unshare",
            "-mpf",
            "--mount-proc",
            "--kill-child",
            "sh",
            "-ec",
            """
        mkdir "$1.dev"; touch "$1.dev/null" "$1.dev/urandom" "$1.dev/random"
        for node in null urandom random; do mount --bind /dev/$node "$1.dev/$node"; done
        mount --rbind "$1.dev" /dev
        socat -u UNIX-RECV:/dev/log - &
        until [ -S /dev/log ]; do sleep 0.05; done
        "$0" -d 0 -i eth0 -pidfile "$1" -f /dev/null; echo "first: $?"
        [ "$(cat "$1")" = "$(pidof olsrd)" ] && [ "$(cat "$1")" = "$(pgrep -x olsrd)" ] && echo "found by name"
        "$0" -d 0 -i eth0 -f /dev/null || echo "second: $?"
        kill -USR1 "$(cat "$1")"; kill -USR2 "$(cat "$1")"; kill -HUP "$(cat "$1")"
        wait
        """,
            olsrd.toString(),
            host.file("pid").toString());
    init.awaitOutput("second: 1");
    assertThat(init.output())
        .contains("first: 0", "found by name", "jolsrd: cannot open UDP port 698");
    peer.startJolsrd(ETH0);
    awaitPing(peer, "10.0.0.1");
    eventuallyPasses(
        () ->
            assertThat(init.output())
                .containsPattern("<30>.* olsrd\\[\\d+]: eth0: link to 10.7.0.2 is up")
                .contains("the configuration was reloaded"));
  }
}
