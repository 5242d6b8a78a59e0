package org.jolsrd.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs the seeds, and every input on which Jazzer once found a fault. */
class CorpusTest {
  static Set<String> targets() {
    return Targets.ALL.keySet();
  }

  @ParameterizedTest
  @MethodSource("targets")
  void eachInputIsTakenOrRefused(String target) throws IOException {
    try (Stream<Path> files = Files.list(Path.of("corpus", target))) {
      assertThat(files)
          .isNotEmpty()
          .allSatisfy(file -> Targets.ALL.get(target).accept(Files.readAllBytes(file)));
    }
  }
}
