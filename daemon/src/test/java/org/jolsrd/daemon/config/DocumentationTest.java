package org.jolsrd.daemon.config;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jolsrd.daemon.plugin.Plugins;
import org.junit.jupiter.api.Test;

/** Keeps the example file and the manual in step with the parser. */
class DocumentationTest {
  private static final Path ROOT = Path.of(System.getProperty("jolsrd.root"));
  private static final List<Keyword<?>> ALL =
      Stream.of(Global.ALL, PerInterface.ALL).flatMap(each -> each.keywords().stream()).toList();
  private static final List<Keyword<?>> ACTIVE =
      ALL.stream().filter(keyword -> keyword.noEffect == null).toList();

  private static String fallback(Keyword<?> keyword) {
    return new Options(null).line(keyword).map(line -> line.split(" ", 2)[1]).orElse("");
  }

  @Test
  void theReferenceHasEveryKeywordWithItsDefaultAndNoOther() throws IOException {
    Map<String, String> rows =
        Pattern.compile("(?m)^\\| `([A-Z]\\w+)` \\| (?:`([^`]+)` )?\\|")
            .matcher(Files.readString(ROOT.resolve("docs/configuration.md")))
            .results()
            .collect(
                Collectors.toMap(row -> row.group(1), row -> Objects.toString(row.group(2), "")));
    assertThat(rows)
        .containsExactlyInAnyOrderEntriesOf(
            ACTIVE.stream().collect(Collectors.toMap(Keyword::name, DocumentationTest::fallback)));
  }

  @Test
  void theMigrationTableHasEveryKeyword() throws IOException {
    assertThat(Files.readString(ROOT.resolve("docs/migrating.md")))
        .contains(
            ALL.stream()
                .flatMap(keyword -> keyword.names.stream())
                .map(name -> "`" + name + "`")
                .toList());
  }

  @Test
  void theExampleShowsEveryKeywordAtItsDefaultAndIsValidUncommented()
      throws IOException, ConfigException {
    String example = Files.readString(ROOT.resolve("olsrd.conf.example"));
    assertThat(example)
        .contains(
            ACTIVE.stream()
                .map(
                    keyword ->
                        "#"
                            + keyword.name()
                            + " "
                            + (fallback(keyword).isEmpty() ? "" : fallback(keyword) + "\n"))
                .toList());
    for (String text : List.of(example, example.replaceAll("(?m)^( *)#(?! )", "$1"))) {
      List<String> warnings = new ArrayList<>();
      Config config = Config.parse("olsrd.conf.example", text);
      Plugins.configure(config, warnings::add);
      assertThat(warnings).isEmpty();
      assertThat(config.warnings()).isEmpty();
    }
  }
}
