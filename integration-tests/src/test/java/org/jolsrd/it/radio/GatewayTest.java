package org.jolsrd.it.radio;

import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.jolsrd.lab.netns.StockOlsrd;
import org.jolsrd.lab.netns.Wait;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.extension.TestExecutionExceptionHandler;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.api.parallel.ResourceLock;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * SmartGateway on a kernel that has tunnels; native/test/vm-gateways describes the mesh. Nodes 1
 * and 2 are our gateways and 3 is our client. Node 4 is a stock gateway behind 3, and 5 a stock
 * client behind 2. Daemons start slowly here, so each family is one story, told with the same ones.
 */
@Tag("radio")
@Execution(ExecutionMode.SAME_THREAD)
@ResourceLock("the processors, of which one machine needs two")
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class GatewayTest {
  private static final String INFO =
      "LoadPlugin \"olsrd_txtinfo.so\" {} LoadPlugin \"olsrd_jsoninfo.so\" {}";
  private static final String SPEEDS =
      "LoadPlugin \"olsrd_sgwdynspeed.so.1.0.0\" { PlParam \"speedFile\" \"/tmp/speeds%d\" PlParam \"speedFilePeriod\" \"1000\" }";

  private final WifiMachine vm = new WifiMachine();
  private final @Nullable StockOlsrd stock = StockOlsrd.find().orElse(null);
  private boolean ipv4;

  @RegisterExtension
  final TestExecutionExceptionHandler addLogs =
      (context, failure) -> {
        throw new AssertionError(
            failure.getMessage()
                + "\n"
                + vm.run(
                    "for n in 5 3; do query $n gateways; layout $n; done; tail -n 15 /tmp/*.log"),
            failure);
      };

  @BeforeAll
  void boot() throws IOException {
    String folder = stock == null ? "" : stock.folder().toString();
    vm.boot("default", stock == null ? List.of() : List.of(folder));
    vm.run("STOCK='" + folder + "'; . \"$ROOT/native/test/vm-gateways\"");
  }

  @AfterEach
  void tearDown() throws IOException {
    vm.run("tear_down");
  }

  @AfterAll
  void halt() {
    vm.close();
  }

  @ParameterizedTest
  @ValueSource(ints = {4, 6})
  void aClientKeepsItsGatewayUntilThatDies(int version) throws IOException {
    ipv4 = version == 4;
    vm.run("build_mesh " + version);
    vm.run("deafen 1 4 5; deafen 2 4; deafen 3 5; deafen 4 1 2 5; deafen 5 1 3 4");
    theTunnelIsShapedAsOlsrds();
    theOperatorSeesWhy();
    whatOthersRemoveIsPutBack();
    aConnectionSurvivesAChangeOfPath();
    noPacketIsLostOverACrash();
    aDeadGatewayIsLeft();
    if (stock == null) {
      System.err.println("Stock olsrd is left out: OLSRD_REFERENCE names none.");
    } else {
      stockServesOnEitherSide(stock);
    }
    nothingIsLeftBehind();
  }

  private void theTunnelIsShapedAsOlsrds() throws IOException {
    // The wider pipe is under the threshold, so it does not matter which gateway is heard first.
    vm.run("ours 1 \"$announce SmartGatewaySpeed 2000 16000\"");
    vm.run("echo upstream=64 >/tmp/speeds2; ours 2 \"$announce \"'" + SPEEDS.formatted(2) + "'");
    vm.run("ours 3 'SmartGatewayDividerEtx 4096 SmartGatewayThreshold 50 " + INFO + "'");
    awaitStart(1, 2, 3);
    awaitTunnel(3, 1);
    await("layout 3", "table 223");
    assertThat(vm.run("layout 3").lines().map(line -> line.strip().replaceAll("via \\S+", "via X")))
        .containsExactlyInAnyOrder(
            (ipv4 ? "tunl0@NONE UNKNOWN 10.0.0.3/32" : "ip6tnl0@NONE UNKNOWN fd00::3/128"),
            tunnel(3) + "@NONE UNKNOWN " + node(3) + (ipv4 ? "/32" : "/128"),
            "32776:\tfrom all iif eth0 lookup 223",
            "32786:\tfrom all lookup 224",
            "32796:\tfrom all lookup 223",
            ipv4
                ? "default via X dev eth0 table 223 metric 4 onlink"
                : "2000::/3 via X dev eth0 table 223 metric 4 onlink pref medium",
            ipv4
                ? "default dev tnl_0100000a table 224 metric 2"
                : "2000::/3 dev " + tunnel(3) + " table 224 metric 2 pref medium");
    assertThat(vm.run("layout 1")).doesNotContain("tnl_");
  }

  private void theOperatorSeesWhy() throws IOException {
    await("query 3 gateways", "\"uplink_kbps\":60,");
    assertThat(vm.run("info 3 2006 /gateways/sgw"))
        .containsPattern("\n" + (ipv4 ? "s-" : "-s") + " +" + node(1) + " +\\S+ +\\d +2000 +16000 ")
        .containsPattern("\n" + (ipv4 ? "u-" : "-u") + " +" + node(2) + " +\\S+ +\\d +60 +1000 ")
        .containsPattern("\n\\*" + node(1) + " .* " + tunnel(3) + " +" + node(1) + " +\\d");
    assertThat(vm.run("info 3 9090 /sgw").replace(" ", ""))
        .contains(
            "\"selected\":true", "\"tunnel\":\"" + tunnel(3), "\"tableNr\":224,\"ruleNr\":32786");
    if (ipv4) {
      String printed = vm.run("on 3 \"$ROOT/bin/olsrctl\" gateways");
      System.err.println(printed);
      assertThat(printed)
          .startsWith("Tunnel tnl_0100000a to 10.0.0.1: it ")
          .containsPattern("\n10.0.0.1 +in_use .*\n10.0.0.2 +usable ");
      vm.run("on 1 sh -c 'echo 1 >/proc/sys/net/ipv4/conf/tunl0/rp_filter'");
      assertThat(vm.run("query 1 doctor")).contains("drops what its clients tunnel");
      vm.run("on 1 sh -c 'echo 0 >/proc/sys/net/ipv4/conf/tunl0/rp_filter'");
    }
    assertThat(vm.run("query 1 doctor; query 3 doctor")).doesNotContain("tunnel");
    vm.run("ip -n n3 route add " + internet() + " dev lo");
    assertThat(vm.run("query 3 doctor")).contains("comes before the tunnel's");
    vm.run("ip -n n3 route del " + internet() + " dev lo");
  }

  private void whatOthersRemoveIsPutBack() throws IOException {
    vm.run("ip -n n1 link set " + (ipv4 ? "tunl0" : "ip6tnl0") + " down");
    vm.run("ip -n n3 link del " + tunnel(3) + "; ip -n n3 -$version rule del pref 32786");
    awaitTunnel(3, 1);
    vm.run("ip -n n3 -$version route flush table 224");
    awaitTunnel(3, 1);
  }

  private void aConnectionSurvivesAChangeOfPath() throws IOException {
    assertThat(vm.run("call 3 && say before")).isEqualTo("before");
    vm.run("deafen 3 1; deafen 1 3");
    await("ip -n n3 route get " + node(1), "via " + node(2));
    await("query 3 gateways", "\"plain_gateway\":\"" + node(2));
    assertThat(vm.run("say after")).isEqualTo("after");
    awaitTunnel(3, 1);
  }

  private void noPacketIsLostOverACrash() throws IOException {
    // The old links are vouched for after a restart, so the dead one must be out of the checkpoint.
    await(
        "! grep -q '^link eth0 "
            + node(1)
            + " ' /run/jolsrd/net$(stat -c %i /run/netns/n3)-*/checkpoint && echo gone",
        "gone");
    String devices = "ip -n n3 -o link; ip -n n1 -o link";
    String before = vm.run(devices);
    vm.run("start_pings 3; stop 3 KILL; ours 3");
    awaitStart(3);
    await("query 3 gateways", "\"uplink_kbps\":2000,");
    assertThat(vm.run("query 3 gateways")).contains("its tunnel was adopted");
    if (ipv4) {
      vm.run("query 1 restart");
      await("grep -c 'is running' /tmp/1.log", "2");
      await("query 1 routes", "\"" + node(3) + "/");
    }
    List<Integer> answered = vm.run("end_pings").lines().map(Integer::valueOf).sorted().toList();
    assertThat(answered).hasSizeGreaterThan(10).endsWith(answered.size());
    assertThat(vm.run(devices)).isEqualTo(before);
    assertThat(vm.run("say still")).isEqualTo("still");
  }

  /** GatewayFailoverTest holds the time to 3 s, which a starved machine cannot. */
  private void aDeadGatewayIsLeft() throws IOException {
    vm.run("stop 1 KILL; ip -n n1 link set eth0 down; since=$(date +%s%3N)");
    Wait.until(
        "another gateway",
        ofMinutes(2),
        () -> vm.succeeds("sleep 0.1; grep 'tunnelling to " + node(2) + "' /tmp/3.log"));
    System.err.println(
        "The dead gateway was left after " + vm.run("echo $(($(date +%s%3N) - since))") + " ms.");
    awaitTunnel(3, 2);
    assertThat(vm.run("layout 3")).containsOnlyOnce("dev tnl_").containsOnlyOnce("\ntnl_");
  }

  private void stockServesOnEitherSide(StockOlsrd stock) throws IOException {
    boolean hasPlugin =
        Files.exists(stock.folder().resolve("lib/sgwdynspeed/olsrd_sgwdynspeed.so.1.0.0"));
    vm.run("stock 5 ''");
    await("ip -n n5 -d link", "remote " + node(2));
    repairStocksTunnel();
    awaitTunnel(5, 2);

    // Like a gateway that runs 0.1.0, this one at first ends no tunnels.
    vm.run("on 4 nft insert rule inet test own meta l4proto '{ 4, 41 }' drop");
    vm.run("echo downstream=3000 >/tmp/speeds4");
    vm.run("stock 4 \"$announce \"'" + (hasPlugin ? SPEEDS.formatted(4) : "") + "'");
    await("query 3 gateways", "\"uplink_kbps\":120,\"downlink_kbps\":" + (hasPlugin ? 3000 : 1000));
    vm.run("echo upstream=0 >/tmp/speeds2");
    await("query 3 doctor", node(4) + " is passed over");
    assertThat(vm.run("layout 3")).doesNotContain("tnl_");
    await("exit_of 3", "gateway 4");
    vm.run("on 4 nft flush chain inet test own");
    awaitTunnel(3, 4);
    await("ip -n n5 -d link", "remote " + node(4));
    repairStocksTunnel();
    awaitTunnel(5, 4);

    // What a killed olsrd leaves would keep another olsrd from making its tunnel.
    vm.run("kill -9 ${daemons[5]}; wait ${daemons[5]}; ours 5 ''");
    awaitStart(5);
    await("query 5 gateways", "\"uplink_kbps\":120,");
    assertThat(vm.run("cat /tmp/5.log")).contains("adopted the tunnel to " + node(4));
    awaitTunnel(5, 4);
    vm.run("stop 5 TERM");
    assertThat(vm.run("layout 5")).doesNotContain("tnl_", "table 22");
  }

  /** olsrd gives an IPv6 tunnel no source, and Linux then sends nothing through it. */
  private void repairStocksTunnel() throws IOException {
    await("layout 5", "table 224");
    if (!ipv4) {
      vm.run("ip -n n5 -6 tunnel change " + tunnel(5) + " local " + node(5));
    }
  }

  private void nothingIsLeftBehind() throws IOException {
    vm.run(
        "echo upstream=64 >/tmp/speeds2; sed -i 's/Gateway yes/Gateway no/' /tmp/3.conf; query 3 reload");
    await("ip -n n3 -$version route show " + internet(), "metric 2");
    assertThat(vm.run("layout 3")).isEmpty();
    await("info 3 2006 /gateways", "\n" + (ipv4 ? "s-" : "-s") + " ");
    vm.run("sed -i 's/Gateway no/Gateway yes/' /tmp/3.conf; query 3 reload");
    await("layout 3", "table 224");
    assertThat(vm.run("ip -n n3 -$version route show " + internet())).isEmpty();
    vm.run("stop 2 TERM; stop 3 TERM");
    assertThat(vm.run("layout 2; layout 3")).isEmpty();
    assertThat(vm.run("ip -n n3 addr")).doesNotContain("tnl_").containsOnlyOnce(node(3) + "/");
    if (ipv4) {
      assertThat(vm.run("on 2 cat /proc/sys/net/ipv4/conf/tunl0/rp_filter")).isEqualTo("1");
    }
  }

  private String node(int number) {
    return (ipv4 ? "10.0.0." : "fd00::") + number;
  }

  private String internet() {
    return ipv4 ? "default" : "2000::/3";
  }

  private String tunnel(int client) throws IOException {
    return vm.run("ip -n n" + client + " -o link | grep -o 'tnl_[0-9a-f]*'");
  }

  /** Waits until a connection goes into a tunnel, and comes out at a gateway. */
  private void awaitTunnel(int client, int gateway) throws IOException {
    await(
        "ip -n n%d route get ${wan}9 | grep -q 'dev tnl_' && exit_of %d".formatted(client, client),
        "gateway " + gateway);
  }

  /** A start that takes a minute is given up, so the machine is left alone meanwhile. */
  private void awaitStart(int... nodes) throws IOException {
    for (int node : nodes) {
      String log = "/tmp/" + node + ".log";
      await("sleep 2; grep -qE 'is running|^jolsrd: ' " + log + " && echo over", "over");
      assertThat(vm.run("cat " + log)).contains("is running");
    }
  }

  private void await(String command, String text) throws IOException {
    Wait.until(
        command + " to print " + text,
        ofMinutes(10),
        () -> vm.run("sleep 0.5; { " + command + "; } 2>/dev/null || true").contains(text));
  }
}
