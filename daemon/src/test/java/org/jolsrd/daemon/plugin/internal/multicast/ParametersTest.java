package org.jolsrd.daemon.plugin.internal.multicast;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.jolsrd.daemon.config.Config;
import org.jolsrd.daemon.config.ConfigException;
import org.jolsrd.daemon.plugin.Plugins;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ParametersTest {
  /** The parameters stand as key=value, with a semicolon after each but the last. */
  private static List<String> warnings(String plugin, String parameters) throws ConfigException {
    String block = "PlParam '" + parameters.replace("=", "' '").replace(";", "' PlParam '") + "'";
    Config config =
        Config.parse(
            "olsrd.conf",
            "LoadPlugin 'olsrd_" + plugin + ".so' {" + block + "} Interface 'eth0' {}");
    List<String> warnings = new ArrayList<>();
    assertThat(Plugins.configure(config, warnings::add)).hasSize(1);
    return warnings;
  }

  @ParameterizedTest
  @CsvSource({
    "bmf,NonOlsrIf=eth1;NonOlsrIf=br-lan:1;DoLocalBroadcast=no;BmfInterface=mesh0;BmfInterfaceIp=10.10.10.4/24;BmfInterfacePersistent=0",
    "bmf,CapturePacketsOnOlsrInterfaces=yes;BmfMechanism=UnicastPromiscuous;FanOutLimit=0;BroadcastRetransmitCount=2",
    "mdns,NonOlsrIf=eth1;MDNS_TTL=5;TTL_Check=true;Network_ID=2;FilteredHost=192.168.0.1;FilteredHost=2001:db8::1",
    "p2pd,NonOlsrIf=eth1;P2pdTtl=5;UdpDestPort=255.255.255.255 1211;UdpDestPort=ff02::c 1900;UseHashFilter=1;UseTTLDecrement=0"
  })
  void allOfOlsrdsParametersAreRead(String plugin, String parameters) throws ConfigException {
    assertThat(warnings(plugin, parameters)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "bmf,BmfInterfaceIp,10.10.10.4",
    "bmf,BmfInterfaceIp,10.10.10.400/24",
    "bmf,BmfInterfaceIp,224.0.0.1/24",
    "bmf,BmfInterface,../all",
    "bmf,FanOutLimit,11",
    "mdns,NonOlsrIf,a-name-of-16-char",
    "mdns,MDNS_TTL,256",
    "p2pd,UdpDestPort,224.0.0.251",
    "p2pd,UdpDestPort,224.0.0.251 65536",
    "p2pd,UdpDestPort,fd00::1 53"
  })
  void aBadValueIsNamedAndSkipped(String plugin, String key, String value) throws ConfigException {
    assertThat(warnings(plugin, key + "=" + value))
        .singleElement()
        .asString()
        .contains("olsrd.conf:1", key, "must be", "skipped");
  }
}
