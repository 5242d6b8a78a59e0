package org.jolsrd.daemon.restart;

import static java.lang.Integer.parseInt;
import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jolsrd.daemon.kernel.HostSetup;
import org.jolsrd.daemon.node.internal.ReferenceMemory;
import org.jolsrd.netlink.Rule;
import org.jolsrd.olsr.RouterMemory;
import org.jolsrd.olsr.net.Address;
import org.jspecify.annotations.Nullable;

/**
 * What a process must tell its successor besides its routes.
 *
 * @param namespace tells this network namespace from an earlier one that had the same inode
 * @param monotonicNanos when it was written, by the clock that all processes share
 */
record Checkpoint(
    long namespace,
    long monotonicNanos,
    @Nullable RouterMemory router,
    HostSetup.Changes host,
    ReferenceMemory reference) {
  private static final String HEADER = "jolsrd-checkpoint 1";

  String write() {
    List<List<Object>> lines =
        new ArrayList<>(List.of(List.of(HEADER), List.of(namespace, monotonicNanos)));
    if (router != null) {
      lines.add(List.of("router", router.mainAddress(), router.seqno(), router.ansn()));
      router.packetSeqnos().forEach((name, seqno) -> lines.add(List.of("interface", name, seqno)));
      router
          .links()
          .forEach(
              link ->
                  lines.add(
                      List.of("link", link.interfaceName(), link.remote(), link.lq(), link.nlq())));
      lines.addAll(RestartStateLines.write(router.state()));
    }
    host.sysctls().forEach((name, value) -> lines.add(List.of("sysctl", name, value)));
    host.rules()
        .forEach(
            rule ->
                lines.add(
                    List.of(
                        "rule",
                        rule.priority(),
                        rule.table(),
                        Objects.toString(rule.incomingInterface(), ""))));
    host.loopbackAddresses().forEach(address -> lines.add(List.of("loopback", address)));
    reference
        .heard()
        .forEach(
            heard ->
                lines.add(
                    List.of(
                        "reference", heard.originator(), heard.kbps(), heard.remainingNanos())));
    if (reference.ownRemainingNanos() > 0) {
      lines.add(List.of("announced", reference.ownRemainingNanos()));
    }
    return lines.stream()
        .map(words -> words.stream().map(String::valueOf).collect(joining(" ", "", "\n")))
        .collect(joining());
  }

  /** Null for a text that is none. Lines of an unknown kind are passed over. */
  static @Nullable Checkpoint read(String text) {
    List<String[]> lines = text.lines().map(line -> line.split(" ", -1)).toList();
    try {
      return text.startsWith(HEADER + "\n") ? parse(lines) : null;
    } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
      return null;
    }
  }

  private static Checkpoint parse(List<String[]> lines) {
    Function<String, Stream<String[]>> ofKind =
        kind -> lines.stream().filter(words -> words[0].equals(kind));
    RouterMemory router =
        ofKind
            .apply("router")
            .findAny()
            .map(
                words ->
                    new RouterMemory(
                        Address.parse(words[1]),
                        parseInt(words[2]),
                        parseInt(words[3]),
                        ofKind
                            .apply("interface")
                            .collect(
                                Collectors.toMap(
                                    each -> each[1], each -> parseInt(each[2]), (a, b) -> b)),
                        ofKind
                            .apply("link")
                            .map(
                                each ->
                                    new RouterMemory.KnownLink(
                                        each[1],
                                        Address.parse(each[2]),
                                        parseInt(each[3]) & 255,
                                        parseInt(each[4]) & 255))
                            .toList(),
                        RestartStateLines.read(ofKind)))
            .orElse(null);
    return new Checkpoint(
        Long.parseLong(lines.get(1)[0]),
        Long.parseLong(lines.get(1)[1]),
        router,
        new HostSetup.Changes(
            ofKind
                .apply("sysctl")
                .collect(Collectors.toMap(each -> each[1], each -> each[2], (a, b) -> b)),
            ofKind
                .apply("rule")
                .map(
                    each ->
                        new Rule(
                            parseInt(each[1]),
                            parseInt(each[2]),
                            each[3].isEmpty() ? null : each[3]))
                .toList(),
            ofKind.apply("loopback").map(each -> Address.parse(each[1])).toList()),
        new ReferenceMemory(
            ofKind
                .apply("reference")
                .map(
                    each ->
                        new ReferenceMemory.Heard(
                            Address.parse(each[1]), parseInt(each[2]), Long.parseLong(each[3])))
                .toList(),
            ofKind.apply("announced").mapToLong(each -> Long.parseLong(each[1])).max().orElse(0)));
  }
}
