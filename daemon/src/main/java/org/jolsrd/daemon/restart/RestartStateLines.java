package org.jolsrd.daemon.restart;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jolsrd.olsr.RouterSnapshot.Announced;
import org.jolsrd.olsr.internal.local.RestartState;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Prefix;

/** A {@link RestartState} as lines of the checkpoint. Times count from when that was written. */
final class RestartStateLines {
  private RestartStateLines() {}

  static List<List<Object>> write(RestartState state) {
    List<List<Object>> lines = new ArrayList<>();
    if (state.recorded()) {
      lines.add(List.of("link-validity", state.linkValidityNanos()));
      state.helloNanos().forEach((remote, nanos) -> lines.add(List.of("hello", remote, nanos)));
      state.aliases().forEach(alias -> lines.add(line("mid", alias)));
      state.networks().forEach(network -> lines.add(line("hna", network)));
      state.offered().forEach(network -> lines.add(List.of("offered", network)));
    }
    return lines;
  }

  private static List<Object> line(String kind, Announced<?> announced) {
    return List.of(
        kind, announced.originator(), requireNonNull(announced.item()), announced.expiresNanos());
  }

  static RestartState read(Function<String, Stream<String[]>> ofKind) {
    return ofKind
        .apply("link-validity")
        .findAny()
        .map(
            words ->
                new RestartState(
                    true,
                    Long.parseLong(words[1]),
                    ofKind
                        .apply("hello")
                        .collect(
                            Collectors.toMap(
                                each -> Address.parse(each[1]),
                                each -> Long.parseLong(each[2]),
                                Math::max)),
                    announced(ofKind.apply("mid"), Address::parse),
                    announced(ofKind.apply("hna"), Prefix::parse),
                    ofKind.apply("offered").map(each -> Prefix.parse(each[1])).toList()))
        .orElse(RestartState.NONE);
  }

  private static <T> List<Announced<T>> announced(
      Stream<String[]> lines, Function<String, T> parser) {
    return lines
        .map(
            words ->
                new Announced<>(
                    Address.parse(words[1]), parser.apply(words[2]), Long.parseLong(words[3])))
        .toList();
  }
}
