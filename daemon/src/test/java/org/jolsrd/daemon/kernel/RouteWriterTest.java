package org.jolsrd.daemon.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.jolsrd.olsr.Nanos.NEVER;
import static org.jolsrd.olsr.Nanos.SECOND;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jolsrd.netlink.KernelRoute;
import org.jolsrd.netlink.RouteTable;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Prefix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RouteWriterTest implements RouteTable {
  private final Set<KernelRoute> kernel = new HashSet<>();
  private final List<String> calls = new ArrayList<>();
  private final RouteWriter writer = new RouteWriter(this, RouteJournal.none());
  private boolean refusing;
  private int dumps;

  @Override
  public void replace(KernelRoute route) throws IOException {
    calls.add("replace " + route.metric());
    if (refusing) {
      throw new IOException("refused");
    }
    kernel.removeIf(route::sharesSlotWith);
    kernel.add(route);
  }

  @Override
  public boolean add(KernelRoute route) throws IOException {
    boolean free = kernel.stream().noneMatch(route::sharesSlotWith);
    if (free) {
      replace(route);
    }
    return free;
  }

  @Override
  public void delete(KernelRoute route) {
    calls.add("delete " + route.metric());
    kernel.remove(route);
  }

  @Override
  public List<KernelRoute> routes(Predicate<KernelRoute> filter) {
    dumps++;
    return kernel.stream().filter(filter).toList();
  }

  private static KernelRoute route(int destination, int gateway, int metric) {
    return new KernelRoute(
        Prefix.host(Address.ipv4(destination)), Address.ipv4(gateway), 2, 254, 3, metric, null);
  }

  private void runUntil(long endNanos) {
    for (long now = 0; writer.nextDeadlineNanos() <= endNanos; writer.onDeadline(now)) {
      now = Math.max(now, writer.nextDeadlineNanos());
    }
  }

  @Test
  void aRouteIsNeverAbsentWhileItChanges() {
    for (KernelRoute route :
        List.of(route(1, 7, 2), route(1, 7, 2), route(1, 8, 2), route(1, 8, 3))) {
      writer.set(route);
      runUntil(0);
    }
    assertThat(calls).containsExactly("replace 2", "replace 2", "replace 3", "delete 2");
  }

  @Test
  void aTurnIsBoundedAndClearingIsNot() {
    IntStream.range(0, 1000).forEach(i -> writer.set(route(i, 7, 2)));
    writer.onDeadline(0);
    assertThat(kernel).hasSize(64);
    writer.clear(0);
    assertThat(kernel).isEmpty();
  }

  @Test
  void aRefusedRouteIsRetriedEverMoreRarely() {
    refusing = true;
    writer.set(route(1, 7, 2));
    runUntil(600 * SECOND);
    assertThat(calls).hasSize(10);
    refusing = false;
    runUntil(900 * SECOND);
    assertThat(kernel).containsExactly(route(1, 7, 2));
    assertThat(writer.nextDeadlineNanos()).isEqualTo(NEVER);
  }

  @Test
  void whatVanishedFromTheKernelIsPutBack() throws IOException {
    writer.set(route(1, 7, 2));
    writer.set(route(2, 7, 2));
    runUntil(0);
    kernel.clear();
    writer.onDeleted(route(1, 7, 2));
    writer.onDeleted(route(2, 7, 99));
    runUntil(0);
    assertThat(kernel).containsExactly(route(1, 7, 2));
    writer.audit();
    runUntil(0);
    assertThat(kernel).hasSize(2);
    assertThat(dumps).isZero();
  }

  @Test
  void aRouteOfTheHostsOutlastsOursWhicheverCameFirst() {
    List<KernelRoute> hosts =
        List.of(route(1, 99, 2), route(2, 99, 2), route(3, 99, 2), route(4, 7, 2));
    kernel.add(hosts.get(0));
    IntStream.rangeClosed(1, 4).forEach(i -> writer.set(route(i, 7, 2)));
    runUntil(0);
    kernel.remove(route(2, 7, 2));
    kernel.addAll(hosts);
    writer.onAdded(hosts.get(1), true);
    writer.onAdded(hosts.get(2), false);
    writer.onAdded(hosts.get(3), true);
    IntStream.rangeClosed(1, 4).forEach(i -> writer.set(route(i, 8, 2)));
    runUntil(0);
    assertThat(kernel).hasSize(8).containsAll(hosts).containsAll(writer.wanted());
    assertThat(writer.wanted())
        .containsOnly(route(1, 8, 3), route(2, 8, 3), route(3, 8, 3), route(4, 8, 3));
    writer.clear(0);
    assertThat(kernel).hasSameElementsAs(hosts);
  }

  @Test
  void whatAKilledOlsrdLeftIsOverwrittenButNotAnAdministratorsRoute() throws IOException {
    kernel.addAll(List.of(route(7, 7, 2), route(1, 7, 2), route(2, 99, 2)));
    writer.findLeftovers(3, Set.of(2));
    List.of(route(7, 8, 2), route(1, 8, 2), route(2, 8, 2)).forEach(writer::set);
    runUntil(0);
    assertThat(kernel)
        .containsOnly(route(7, 8, 2), route(1, 8, 2), route(2, 99, 2), route(2, 8, 3));
  }

  @Test
  void aSuccessorAdoptsOnlyOurRoutesAndClearsTheStaleOnesAfterRelearning(@TempDir Path folder)
      throws IOException {
    RouteJournal journal = RouteJournal.open(folder.resolve("old"));
    journal.takeOver(this, false);
    RouteWriter earlier = new RouteWriter(this, journal);
    List.of(route(1, 7, 2), route(2, 7, 2), route(3, 7, 2), route(4, 7, 2)).forEach(earlier::set);
    earlier.onDeadline(0);
    earlier.remove(route(4, 7, 2).destination());
    earlier.onDeadline(0);
    kernel.addAll(List.of(route(4, 7, 2), route(5, 7, 2)));
    calls.clear();

    assertThat(
            writer.adopt(
                0,
                RouteJournal.open(Files.copy(folder.resolve("old"), folder.resolve("new")))
                    .takeOver(this, true),
                10 * SECOND,
                nowNanos -> nowNanos >= 25 * SECOND))
        .isEqualTo(3);
    writer.set(route(1, 7, 2));
    writer.set(route(2, 8, 2));
    runUntil(9 * SECOND);
    assertThat(calls).isEmpty();
    runUntil(10 * SECOND);
    assertThat(kernel).contains(route(2, 8, 2), route(3, 7, 2));
    runUntil(29 * SECOND);
    assertThat(kernel).contains(route(3, 7, 2));
    runUntil(30 * SECOND);
    assertThat(kernel).containsOnly(route(1, 7, 2), route(2, 8, 2), route(4, 7, 2), route(5, 7, 2));
  }

  /** The bytes are what 0.1.0's journal wrote for three routes and an erased one. */
  @Test
  void aJournalOfTheFirstReleaseGivesAllItsRoutes(@TempDir Path folder) throws IOException {
    Path file =
        Files.write(
            folder.resolve("journal"),
            HexFormat.of()
                .parseHex(
                    "6a6f6c7372640001"
                        + "c2ad6fe3363cc8d3"
                        + "0000000000000000"
                        + "a8b97ae464ce6195"
                        + "30b458b89bf4d0b8"));
    KernelRoute host = route(0x0A000003, 0x0A000002, 2);
    KernelRoute erased = route(0x0A000004, 0x0A000002, 2);
    KernelRoute internet =
        new KernelRoute(
            Prefix.parse("0.0.0.0/0"), host.gateway(), 2, 112, 3, 2, Address.parse("10.0.0.1"));
    KernelRoute ipv6 =
        new KernelRoute(Prefix.parse("fd10::/48"), Address.parse("fd00::2"), 3, 254, 100, 5, null);
    kernel.addAll(List.of(host, erased, internet, ipv6));

    assertThat(RouteJournal.open(file).takeOver(this, true))
        .isEqualTo(Map.of(host, 1, internet, 3, ipv6, 4));
  }

  @Test
  void theJournalsFingerprintIsThatOfFormatOne() {
    assertThat(RouteJournal.fingerprint(route(1, 7, 2))).isEqualTo(960589616694041739L);
  }
}
