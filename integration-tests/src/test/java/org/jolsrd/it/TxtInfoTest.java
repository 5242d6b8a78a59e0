package org.jolsrd.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.jolsrd.lab.netns.Host;
import org.junit.jupiter.api.Test;

class TxtInfoTest extends MeshTest {
  @Test
  void everyFormOfRequestIsAnswered() throws IOException {
    Mesh mesh = chain(2);
    Host host = mesh.get(0);
    host.startJolsrd(
        "LoadPlugin \"/usr/lib/olsrd_txtinfo.so.0.1\" { PlParam \"cachetimeout\" \"0\" }" + ETH0);
    mesh.get(1).startJolsrd(ETH0);
    String links =
        "Table: Links\nLocal IP\tRemote IP\tHyst.\tLQ\tNLQ\tCost\n10.0.0.1\t10.0.0.2\t0.000\t1.000\t1.000\t1.000\n\n";
    eventually("a perfect link", () -> ask(host, 2006, "/lin\n").equals(links));
    assertThat(ask(host, 2006, "/links")).isEqualTo(links);
    assertThat(host.shell("(printf /lin; sleep 2) | socat - TCP:127.0.0.1:2006")).isEqualTo(links);
    assertThat(ask(host, 2006, "/rou/lin\r\n")).startsWith(links + "Table: Routes\n");
    assertThat(ask(host, 2006, "\r\n")).startsWith("Table: Neighbors\n").contains("Version: ");
    assertThat(ask(host, 2006, "GET /lin HTTP/1.1\r\nHost: x\r\n\r\n"))
        .startsWith("HTTP/1.1 200 OK\r\n")
        .endsWith("\r\n\r\n" + links);
    assertThat(ask(host, 2006, "GET /plain/lin HTTP/1.0\r\n\r\n")).isEqualTo(links);
    assertThat(ask(host, 2006, "/lin/nope\n")).isEqualTo("error: 404 Not Found\n");
    assertThat(ask(host, 2006, "/" + "x".repeat(2000)))
        .isEqualTo("error: 413 Request Entity Too Large\n");
    assertThat(host.run("socat", "-u", "TCP:127.0.0.1:2006", "-"))
        .isEqualTo("error: 408 Request Timeout\n");
    assertThat(mesh.get(1).shell("echo /lin | socat -t20 - TCP:10.0.0.1:2006"))
        .isEqualTo("error: 403 Forbidden\n");
  }
}
