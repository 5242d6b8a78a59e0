package org.jolsrd.olsr.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.testing.EqualsTester;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AddressTest {
  @ParameterizedTest
  @CsvSource({
    "10.0.1.200,10.0.1.200",
    "FD00:0:0:0:0:0:0:1,fd00::1",
    "::,::",
    "1:0:0:2:0:0:0:3,1:0:0:2::3",
    "1:0:2:3:4:5:6:7,1:0:2:3:4:5:6:7",
    "::ffff:0:0,::ffff:0:0",
    "fd10:44::,fd10:44::"
  })
  void printsCanonically(String text, String canonical) {
    assertThat(Address.parse(text)).hasToString(canonical);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "10.0.1",
        "10.0.1.256",
        "010.0.0.1",
        "localhost",
        "fd00:::1",
        "abc:de",
        "fe80::1%eth0"
      })
  void refusesWhatIsNoLiteral(String text) {
    assertThatThrownBy(() -> Address.parse(text))
        .hasMessageContaining("'" + text + "' is not an IP");
  }

  @ParameterizedTest
  @CsvSource({
    "10.0.0.1,true",
    "240.1.1.1,true",
    "0.0.0.0,false",
    "127.0.0.1,false",
    "224.0.0.1,false",
    "255.255.255.255,false",
    "fd00::1,true",
    "::1,false",
    "ff02::6d,false"
  })
  void knowsWhatANodeCanHave(String text, boolean unicast) {
    assertThat(Address.parse(text).isUnicast()).isEqualTo(unicast);
  }

  @Test
  void aPrefixWithHostBitsNamesItsNetwork() {
    assertThatThrownBy(() -> Prefix.parse("10.1.2.3/16")).hasMessageContaining("10.1.0.0/16");
    assertThat(Prefix.parse("fd00:1::/65").contains(Address.parse("fd00:1::7fff:0:0:1"))).isTrue();
    assertThat(Prefix.parse("fd00:1::/65").contains(Address.parse("fd00:1::8000:0:0:1"))).isFalse();
  }

  @Test
  void macAddressesKeepTheirHighBits() {
    assertThat(MacAddress.parse("FE:00:80:ff:00:01")).hasToString("fe:00:80:ff:00:01");
  }

  @Test
  void handWrittenEqualityTellsFamiliesAndLengthsApart() {
    new EqualsTester()
        .addEqualityGroup(Address.parse("0.0.0.0"), Address.unspecified(Family.IPV4))
        .addEqualityGroup(Address.parse("::"), Address.unspecified(Family.IPV6))
        .addEqualityGroup(Address.parse("::1"), Address.parse("0:0::1"))
        .addEqualityGroup(Prefix.parse("0.0.0.0/0"), Prefix.all(Family.IPV4))
        .addEqualityGroup(Prefix.parse("0.0.0.0/1"))
        .addEqualityGroup(Prefix.parse("::/0"))
        .testEquals();
  }
}
