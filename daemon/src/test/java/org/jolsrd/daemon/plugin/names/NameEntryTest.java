package org.jolsrd.daemon.plugin.names;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Iterables;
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
import org.junit.jupiter.params.provider.CsvSource;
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
                .filter(node -> table.put(Address.ipv4(node), new NamePart(0, 1, entries), 5))
                .count())
        .isEqualTo(NameTable.MAX_ENTRIES / 64);
    assertThat(table.put(Address.ipv4(0), new NamePart(0, 1, entries), 9)).isTrue();
    table.expire(5);
    assertThat(table.entries()).containsOnlyKeys(Address.ipv4(0));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ' ',
      quoteCharacter = '^',
      value = {
        "/a?b=1&c=2 1",
        "/~me/a%20b 1",
        "/a%2 0",
        "/$(x) 0",
        "/`x` 0",
        "/a;b 0",
        "/' 0",
        "/\" 0",
        "/<b> 0",
        "/\\ 0"
      })
  void aUrlMayHoldWhatUrlsDoButNothingThatQuotes(String path, int accepted)
      throws MalformedException {
    assertThat(overTheWire(Kind.SERVICE, "http://a:80" + path + "|tcp|page")).hasSize(accepted);
  }

  @Test
  void aLongListArrivesWholeOutlastsALostPartAndShrinks() throws MalformedException {
    Address node = Address.ipv4(1);
    List<NameEntry> entries =
        IntStream.range(100, 140)
            .mapToObj(
                i -> new NameEntry(Kind.SERVICE, node, "http://a:" + i + "|tcp|" + "x".repeat(58)))
            .toList();
    List<NamePart> parts = NamePart.split(entries);
    assertThat(parts).hasSize(4).allMatch(part -> part.encode().remaining() <= 1200);
    NameTable table = new NameTable();
    for (NamePart part : Iterables.concat(parts, parts.subList(1, 4))) {
      table.put(node, NamePart.decode(Family.IPV4, part.encode()), 9);
    }
    assertThat(table.entries().get(node)).isEqualTo(entries);
    table.put(node, NamePart.decode(Family.IPV4, NameEntry.encode(entries.subList(0, 2))), 9);
    assertThat(table.entries().get(node)).isEqualTo(entries.subList(0, 2));
  }

  @Test
  void aPositionIsReadRightlyOrNotAtAll() {
    for (String text :
        List.of("52.5,-13.4", "# roof\r\n 52.5 ; -13.4\r\n", "52.5 -13.4", "52.5,-13.4,34")) {
      assertThat(OwnEntries.parsePosition(text).orElseThrow()).containsExactly(52.5, -13.4);
    }
    for (String text : List.of("52,5,13,4", "52,5 13,4", "52,5;13,4", "52.5,13.4W", "95.0,13.4")) {
      assertThat(OwnEntries.parsePosition(text)).as(text).isEmpty();
    }
  }
}
