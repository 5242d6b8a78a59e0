package org.jolsrd.daemon.plugin.names;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jolsrd.daemon.plugin.names.NameEntry.Kind;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.wire.MalformedException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NameEntryTest {
  private static List<NameEntry> overTheWire(Kind kind, String text) throws MalformedException {
    return NameEntry.decode(
        Family.IPV4,
        NameEntry.encode(List.of(new NameEntry(kind, Address.parse("10.0.0.1"), text))));
  }

  @ParameterizedTest
  @ValueSource(strings = {"\n6.6.6.6 bank", "\r", "\0", "\t", "\u2028", "\u001b[2J"})
  void noKindOfEntryCanBreakALine(String evil) throws MalformedException {
    Map<Kind, String> sound =
        Map.of(
            Kind.HOST,
            "node",
            Kind.SERVICE,
            "http://a:80|tcp|page",
            Kind.POSITION,
            "1.5,2.5,0",
            Kind.MAC,
            "02:00:00:00:01:01,1",
            Kind.DNS_SERVER,
            "");
    for (Kind kind : Kind.values()) {
      assertThat(overTheWire(kind, sound.get(kind))).hasSize(1);
      assertThat(overTheWire(kind, sound.get(kind) + evil)).isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"a b", "a;reboot", "$(x)", "-rf", "a');alert(1)//", "<b>", "a#", ""})
  void aNameIsOneHarmlessWord(String name) throws MalformedException {
    assertThat(overTheWire(Kind.HOST, name)).isEmpty();
  }

  @Test
  void aFullTableRefusesNewcomersAndKeepsTheRest() {
    NameTable table = new NameTable();
    List<NameEntry> entries =
        Collections.nCopies(64, new NameEntry(Kind.HOST, Address.ipv4(1), "a"));
    assertThat(
            IntStream.range(0, 1030)
                .filter(node -> table.put(Address.ipv4(node), entries, 5))
                .count())
        .isEqualTo(NameTable.MAX_ENTRIES / 64);
    assertThat(table.put(Address.ipv4(0), entries, 9)).isTrue();
    table.expire(5);
    assertThat(table.entries()).containsOnlyKeys(Address.ipv4(0));
  }
}
