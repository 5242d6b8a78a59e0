package org.jolsrd.it;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jolsrd.lab.netns.Host;
import org.jolsrd.lab.netns.Program;
import org.junit.jupiter.api.Test;

/** A file with the slips that olsrd runs with, on a host that is set up by halves. */
class UntidyFileTest extends MeshTest {
  @Test
  void itRoutesAndEverySlipIsNamed() throws IOException {
    Mesh mesh = chain(2);
    Host host = mesh.get(0);
    Host peer = mesh.get(1);
    List<String> services =
        IntStream.range(10, 40)
            .mapToObj(i -> "http://10.0.0.1:80/~me/a%20b?c=1&d=" + i + "|tcp|" + "x".repeat(33))
            .toList();
    Program daemon =
        host.startJolsrd(
            "RtTable 111 MainIp 10.9.0.1 LinkQualityAlgorithm 'etx_ff' Interface 'eth0' {}\n"
                + "LoadPlugin \"olsrd_netjson.so\" {}\n"
                + "LoadPlugin \"olsrd_txtinfo.so\" { PlParam \"listen\" \"10.9.0.1\" }\n"
                + nameservice(
                    host,
                    "PlParam \"lat\" \"\" "
                        + services.stream()
                            .map(each -> "PlParam \"service\" \"" + each + "\"\n")
                            .collect(joining())));
    peer.startJolsrd(ETH0 + nameservice(peer, ""));
    awaitRoute(peer, "10.9.0.1", "via 10.0.0.1");
    eventuallyPasses(
        () -> assertThat(Files.readString(peer.file("services-file"))).contains(services));
    assertThat(daemon.output())
        .contains("PlParam \"lat\" must be", "by transmit rate off", "txtinfo: cannot listen");
    assertThat(ask(host, 2005, "/NetworkGraph").replaceAll("\\s", ""))
        .contains("\"id\":\"10.9.0.1\",\"local_addresses\":[\"10.0.0.1\"]");

    host.shell("echo 1 >/proc/sys/net/ipv4/conf/eth0/rp_filter");
    List<String> problems = List.of("RtTable 111", "MainIp 10.9.0.1", "rp_filter is strict");
    assertThat(query(host, "doctor").toString())
        .contains(problems)
        .contains("by transmit rate off");
    host.shell(
        "echo 0 >/proc/sys/net/ipv4/conf/eth0/rp_filter; ip rule add lookup 111; ip addr add 10.9.0.1 dev lo");
    assertThat(query(host, "doctor").toString()).doesNotContain(problems);
    daemon.awaitOutput("txtinfo has started");
    assertThat(host.olsrctl("link")).contains("10.0.0.2");
  }

  @Test
  void theObviousCommandsWork() throws IOException {
    Host host = testbed.host("host");
    assertThat(host.olsrctl("help")).contains("Commands:", "doctor");
    assertThat(host.olsrctl("--version")).matches("olsrctl \\d+\\.\\d+\\.\\d+\n");
    assertThat(host.run(jolsrd(), "--check", host.configure("Pollrate 0.1").toString()))
        .contains("only with -i", "Pollrate has no effect", "InterfaceDefaults");
  }

  private static String nameservice(Host host, String parameters) {
    return Stream.of("hosts-file", "services-file", "macs-file", "resolv-file")
        .map(key -> "PlParam \"" + key + "\" \"" + host.file(key) + "\"\n")
        .collect(
            joining(
                "",
                "LoadPlugin \"olsrd_nameservice.so\" { PlParam \"filewrite-interval\" \"1\"\n",
                parameters + "}\n"));
  }
}
