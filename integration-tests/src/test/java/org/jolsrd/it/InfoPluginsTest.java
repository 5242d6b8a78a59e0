package org.jolsrd.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jolsrd.lab.netns.Host;
import org.jolsrd.lab.netns.Program;
import org.junit.jupiter.api.Test;

/** The status plugins on the mesh that stock olsrd's answers were recorded on. */
class InfoPluginsTest extends MeshTest {
  private static final String PLUGINS =
      TXTINFO
          + """
      LoadPlugin "olsrd_jsoninfo.so.0.0" { PlParam "cachetimeout" "0" }
      LoadPlugin "olsrd_netjson.so.1.1" {}
      LoadPlugin "olsrd_dot_draw.so.0.3" {}
      """;

  private static String recorded(String name) throws IOException {
    try (InputStream in = InfoPluginsTest.class.getResourceAsStream("/stock/" + name)) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }

  /** Every key in order, with the type of its value, and without the plugins' parameters. */
  static List<String> shape(String json) {
    Set<String> paths = new LinkedHashSet<>();
    collect("", JsonParser.parseString(json), paths);
    return paths.stream().filter(path -> !path.contains("/parameters/")).toList();
  }

  private static void collect(String path, JsonElement value, Set<String> paths) {
    if (value instanceof JsonObject object) {
      object.asMap().forEach((key, member) -> collect(path + "/" + key, member, paths));
    } else if (value instanceof JsonArray items) {
      paths.add(path + "[]");
      items.forEach(item -> collect(path + "[]", item, paths));
    } else {
      JsonPrimitive plain = value.getAsJsonPrimitive();
      paths.add(
          path
              + (plain.isString()
                  ? " text"
                  : plain.isBoolean()
                      ? " boolean"
                      : plain.getAsString().contains(".") ? " decimal" : " integer"));
    }
  }

  /** olsrd lists rows in the order of its hash tables. */
  static List<String> sorted(String text) {
    return text.lines().sorted().toList();
  }

  @Test
  void tablesAndJsonHaveStocksShapeAndCollectdReadsThem() throws IOException {
    List<Host> nodes =
        List.of(testbed.host("n1"), testbed.host("n2"), testbed.host("n3"), testbed.host("n4"));
    Host host = nodes.get(1);
    testbed
        .segment()
        .attach(nodes.get(0), "eth0", "10.0.1.1/24")
        .attach(host, "eth0", "10.0.1.2/24")
        .attach(nodes.get(2), "eth0", "10.0.1.3/24")
        .cut(nodes.get(0), nodes.get(2));
    testbed
        .segment()
        .attach(nodes.get(2), "eth1", "10.0.2.3/24")
        .attach(nodes.get(3), "eth0", "10.0.2.4/24");
    nodes.get(0).startJolsrd("Hna4 { 192.168.1.0/24 }" + ETH0);
    host.startJolsrd(PLUGINS + ETH0);
    nodes.get(2).startJolsrd("Interface \"eth0\" \"eth1\" {}");
    nodes.get(3).startJolsrd("Hna4 { 0.0.0.0/0 172.16.4.0/22 }" + ETH0);
    eventuallyPasses(
        () ->
            assertThat(sorted(ask(host, 2006, "/runtime")))
                .isEqualTo(sorted(recorded("runtime.txt"))));

    String all = ask(host, 9090, "/all\n");
    assertThat(shape(all)).isEqualTo(shape(recorded("all.json")));
    assertThat(all)
        .startsWith("{\"pid\": ")
        .contains("\"maxPrefixLength\": 32,\"ipSize\": 4,")
        .contains("\"linkCost\": 1.000000,\"linkQuality\": 1.000000,");
    assertThat(ask(host, 9090, "GET /routes/links HTTP/1.1\r\n\r\n"))
        .contains("Server: OLSRD JSONINFO\r\n")
        .containsSubsequence("\"links\"", "\"routes\"");
    assertThat(ask(host, 9090, "/nope")).endsWith("\"error\": \"404 Not Found\"}\n");
    assertThat(ask(host, 9090, "/olsrd.conf")).contains("Interface \"eth0\"");
    assertThat(shape(ask(host, 2005, "/NetworkCollection")))
        .isEqualTo(shape(recorded("NetworkCollection.json")));
    assertThat(ask(host, 2005, "GET / HTTP/1.1\r\n\r\n")).startsWith("HTTP/1.1 204 ");

    Files.writeString(
        host.file("collectd"),
        "Hostname n2\nInterval 1\nBaseDir \""
            + host.file("conf").getParent()
            + "\"\n"
            + """
        LoadPlugin olsrd
        LoadPlugin csv
        <Plugin olsrd>
          Host "127.0.0.1"
          CollectLinks "Detail"
          CollectRoutes "Detail"
          CollectTopology "Detail"
        </Plugin>
        <Plugin csv>
          DataDir stdout
        </Plugin>
        """);
    Program collectd =
        host.start("stdbuf", "-oL", "collectd", "-f", "-C", host.file("collectd").toString());
    eventuallyPasses(
        () ->
            assertThat(collectd.output())
                .containsPattern("olsrd-links/links .*:2\\.0")
                .containsPattern("olsrd-routes/routes .*:7\\.0")
                .containsPattern("olsrd-topology/links .*:6\\.0")
                .containsPattern("olsrd-routes/route_etx-10.0.2.4.* .*:2\\.0"));

    Program dot = host.start("socat", "-u", "TCP:127.0.0.1:2004", "-");
    dot.awaitOutput("}\n");
    assertThat(dot.output())
        .startsWith(
            "digraph topology\n{\n\"10.0.1.2\" -> \"10.0.1.1\"[label=\"1.000\", style=solid];\n")
        .contains("\"10.0.2.4\" -> \"0.0.0.0/0\"[label=\"HNA\"];\n\"0.0.0.0/0\"[shape=diamond];\n");
    nodes.get(3).shell("ip link set eth0 down");
    eventuallyPasses(
        () ->
            assertThat(dot.output().substring(dot.output().lastIndexOf("digraph")))
                .doesNotContain("-> \"10.0.2.4\""));
  }
}
