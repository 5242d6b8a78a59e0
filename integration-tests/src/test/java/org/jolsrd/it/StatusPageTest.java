package org.jolsrd.it;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonArray;
import java.io.IOException;
import java.net.URL;
import java.nio.file.Files;
import java.util.List;
import org.jolsrd.lab.netns.EmulatedRadio;
import org.jolsrd.lab.netns.Host;
import org.jolsrd.lab.netns.MockMesh;
import org.jolsrd.lab.netns.Testbed;
import org.jolsrd.lab.sim.ScriptedMesh;
import org.jolsrd.olsr.net.Family;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;

/** The status page in a real browser, and the metrics. */
@Isolated("A browser takes both cores.")
class StatusPageTest extends MeshTest {
  private static final String HTTPINFO =
      "LoadPlugin \"olsrd_httpinfo.so.0.1\" { PlParam \"port\" \"8080\" PlParam \"Net\" \"10.0.0.3 255.255.255.254\" }";
  private static final String URL = "http://127.0.0.1:8080/";
  private static final String GRAPH = "document.getElementById('graph')._cyreg.cy";
  private static final String MARKUP = "<img src=x onerror=window.injected=1>";

  @Test
  void aClickShowsThePathAndNamesStayText() throws IOException {
    Mesh mesh = mesh(Family.IPV4, 5);
    Host host = mesh.get(0);
    EmulatedRadio radio = EmulatedRadioTest.triangle(mesh);
    radio.setSnr(mesh.get(2), mesh.get(3), 19);
    radio.setSnr(mesh.get(3), mesh.get(4), 30);
    radio.setSnr(host, mesh.get(4), 4.5);
    List<String> names = List.of("library", "church", "school", "mill", "harbour");
    for (int i = 0; i < 5; i++) {
      mesh.get(i)
          .startJolsrd(
              (i == 0 ? HTTPINFO : i == 3 ? "Hna4 { 0.0.0.0/0 }" : "")
                  + PluginsTest.nameservice(mesh.get(i), "PlParam 'name' '" + names.get(i) + "'")
                  + "Interface \"eth0\" { "
                  + EmulatedRadio.configLine(mesh.get(i))
                  + " }");
    }
    awaitRoute(host, "10.0.0.4", "via 10.0.0.2");
    host.start("ping", "-q", "-i0.05", "-s1400", "-w170", "10.0.0.2");
    try (Browser browser = new Browser(host)) {
      browser.open(URL, 1200, 900);
      eventuallyPasses(
          () ->
              assertThat(browser.text("routes"))
                  .contains("mill (10.0.0.4/32)", "harbour", "0.0.0.0/0"));
      eventuallyPasses(() -> assertThat(browser.text("links")).contains("30 dB", "54 Mb/s"));
      eventuallyPasses(
          () -> {
            JsonArray at =
                browser
                    .evaluate(
                        "((node, box) => [box.x + node.x, box.y + node.y])("
                            + GRAPH
                            + ".$id('10.0.0.4').renderedPosition(), document.getElementById('graph').getBoundingClientRect())")
                    .getAsJsonArray();
            browser.click(at.get(0).getAsDouble(), at.get(1).getAsDouble());
            assertThat(browser.text("path"))
                .containsSubsequence(
                    "Path to 10.0.0.4/32",
                    "church",
                    "school",
                    "mill (10.0.0.4): 1.5",
                    "the bottleneck",
                    "Next best");
          });
      assertThat(browser.evaluate(GRAPH + ".edges('.path').length").getAsInt()).isEqualTo(3);
      assertThat(browser.evaluate("document.querySelectorAll('#map rect').length").getAsInt())
          .isGreaterThan(600);
      browser.screenshot("desktop");
      browser.type("search", "harb");
      assertThat(browser.text("routes").strip()).hasLineCount(1).contains("10.0.0.5");

      browser.open(URL + "nodes#10.0.0.4", 390, 1500);
      eventuallyPasses(() -> assertThat(browser.text("path")).contains("Path to"));
      assertThat(browser.evaluate("document.documentElement.scrollWidth").getAsInt())
          .isEqualTo(390);
      browser.screenshot("phone");

      // The nameservice refuses such a name, so it is put in on the way to the page.
      browser.evaluate(
          "(real => window.fetch = async path => new Response((await (await real(path)).text()).replaceAll('church', '"
              + MARKUP
              + "').replaceAll('library', '"
              + MARKUP
              + "')))(window.fetch)");
      for (String id : List.of("title", "links", "routes", "path", "map-title")) {
        eventuallyPasses(() -> assertThat(browser.text(id)).contains(MARKUP));
      }
      assertThat(browser.evaluate("document.querySelectorAll('img').length").getAsInt()).isZero();
    }
    assertThat(
            host.shell(
                "curl -sS --noproxy '*' "
                    + URL
                    + "metrics | tee "
                    + host.file("metrics")
                    + " | promtool check metrics"))
        .isEmpty();
    assertThat(Files.readString(host.file("metrics")))
        .contains(
            "jolsrd_link_snr_decibels{interface=\"eth0\",neighbor=\"10.0.0.2\"} 30.0\n",
            "jolsrd_nodes 5\n");
    String status =
        "curl -s --noproxy '*' -m20 -o /dev/null -w '%{http_code}' http://10.0.0.1:8080/";
    assertThat(
            List.of(
                mesh.get(1).shell(status),
                mesh.get(4).shell(status),
                mesh.get(1).shell(status + "api/reload")))
        .containsExactly("200", "403", "404");
  }

  @Test
  void theLabLeavesAMeshUpWithItsPagesAndNames() throws IOException {
    Host outer = testbed.host("outer");
    outer
        .start(Testbed.root().resolve("bin/olsr-lab").toString(), "up", "R3")
        .awaitOutput("The mesh is up");
    eventuallyPasses(
        () ->
            assertThat(outer.shell("curl -sS --noproxy '*' " + URL + "api/path/n4"))
                .contains("\"to_name\":\"n4\""));
  }

  @Test
  void aThousandNodesAreDrawnAndSearched() throws IOException {
    Mesh mesh = chain(2);
    Host host = mesh.get(0);
    started(host.startJolsrd(HTTPINFO + ETH0));
    new MockMesh(mesh.get(1), 1000).floodUntil(() -> host.routes(Family.IPV4).size() == 1001);
    try (Browser browser = new Browser(host)) {
      browser.open(URL + "#" + ScriptedMesh.address(777), 1200, 900);
      eventuallyPasses(() -> assertThat(browser.text("path")).contains("Path to"));
      assertThat(browser.evaluate(GRAPH + ".nodes().length").getAsInt()).isEqualTo(1002);
      browser.screenshot("large");
      browser.type("search", ScriptedMesh.address(777) + "/");
      assertThat(browser.text("routes").strip()).hasLineCount(1);
    }
  }
}
