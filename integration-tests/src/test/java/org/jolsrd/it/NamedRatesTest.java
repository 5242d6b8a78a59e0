package org.jolsrd.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.jolsrd.lab.netns.EmulatedRadio;
import org.jolsrd.lab.netns.Host;
import org.jolsrd.lab.netns.Program;
import org.jolsrd.olsr.net.Family;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;

/** How olsrctl and the status page show an 802.11n link. */
@Isolated("A browser takes both cores.")
class NamedRatesTest extends MeshTest {
  private static final String TOP = "HT40-MCS15-SGI";

  @Test
  void everyViewNamesTheRate() throws IOException {
    Mesh mesh = mesh(Family.IPV4, 2);
    Host host = mesh.get(0);
    try (ScriptedHook hook = new ScriptedHook(host.file("hook"), mesh.air().mac(mesh.get(1)))) {
      host.startJolsrd(
          "LoadPlugin \"olsrd_httpinfo.so\" {}\nInterface \"eth0\" { "
              + EmulatedRadio.configLine(host)
              + " }");
      mesh.get(1).startJolsrd("ReferenceRate 300" + ETH0);
      awaitLink(host, "10.0.0.2", "rate_name", '"' + TOP + '"');
      awaitRoute(host, "10.0.0.2", "10.0.0.2");
      eventually("a snapshot with the route", () -> host.olsrctl("routes").contains("10.0.0.2/32"));
      assertThat(host.olsrctl("links")).containsPattern(" 45.0 +300.0 .* " + TOP + "\n");
      assertThat(host.olsrctl("path", "10.0.0.2"))
          .contains("The first hop runs at " + TOP + ", 300.0 Mb/s.\n");
      assertThat(host.olsrctl("snr-map", "10.0.0.2"))
          .hasLineCount(20)
          .containsPattern("\n" + TOP + " \\|.*@\\| in use\n")
          .contains("\n HT40-MCS0-SGI |", "--all shows 32 more rates");
      assertThat(host.olsrctl("snr-map", "10.0.0.2", "--all"))
          .hasLineCount(51)
          .contains("HT20-MCS7 |");
      assertThat(query(host, "snr-map 10.0.0.2").getAsJsonObject().getAsJsonArray("rates"))
          .hasSize(12);
      eventuallyPasses(
          () ->
              assertThat(ask(host, 1978, "GET /metrics HTTP/1.0\r\n\r\n"))
                  .contains(
                      "jolsrd_radio_mode{interface=\"eth0\",mode=\"pushing\"} 1\n",
                      "jolsrd_reference_rate_bytes_per_second 37500000\n"));

      Program monitor = host.start(olsrctl(), "monitor");
      monitor.awaitOutput("watching");
      eventually(
          "a change of rate to be told",
          () -> {
            hook.shortGuard = !link(host, "10.0.0.2").toString().contains(TOP);
            return monitor.output().contains(TOP + " (300.0 Mb/s)");
          });
      hook.shortGuard = true;
      try (Browser browser = new Browser(host)) {
        browser.open("http://127.0.0.1:1978/#10.0.0.2", 1200, 900);
        eventuallyPasses(
            () -> {
              assertThat(browser.text("summary"))
                  .contains("eth0 pushing", "Reference rate: 300 Mb/s, from 10.0.0.2");
              assertThat(browser.text("links")).contains("300 Mb/s", TOP);
              assertThat(browser.text("path")).contains("at " + TOP);
              assertThat(
                      browser
                          .evaluate(
                              "document.querySelector('#map [font-weight=bold]')?.textContent")
                          .toString())
                  .contains(TOP);
            });
        browser.screenshot("named-rates");
      }
    }
  }
}
