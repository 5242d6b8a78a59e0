package org.jolsrd.ctl;

import static java.util.stream.Collectors.joining;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Lays out an array of JSON objects in aligned columns. */
final class Table {
  private static final Pattern UNPRINTABLE = Pattern.compile("[\\p{Cc}\\p{Cf}]");

  private record Column(String title, String key, boolean optional) {}

  private final List<Column> columns = new ArrayList<>();
  private Function<JsonObject, Style> style = row -> Style.PLAIN;

  /** Columns are given as TITLE=key, between commas. One that ends in ? is left out if empty. */
  Table(String layout) {
    for (String column : layout.split(",", -1)) {
      String[] parts = column.split("=", 2);
      columns.add(new Column(parts[0], parts[1].replace("?", ""), parts[1].endsWith("?")));
    }
  }

  Table styled(Function<JsonObject, Style> rowStyle) {
    style = rowStyle;
    return this;
  }

  String render(JsonElement array) {
    List<JsonObject> rows = objects(array);
    List<Column> shown =
        columns.stream()
            .filter(
                column ->
                    !column.optional
                        || rows.stream().anyMatch(row -> !cell(row, column.key).equals("-")))
            .toList();
    List<List<String>> lines = new ArrayList<>(List.of(shown.stream().map(Column::title).toList()));
    rows.forEach(row -> lines.add(shown.stream().map(column -> cell(row, column.key)).toList()));
    int[] widths = new int[shown.size()];
    Arrays.setAll(
        widths, i -> lines.stream().mapToInt(line -> line.get(i).length()).max().orElse(0));
    StringBuilder out = new StringBuilder();
    for (int row = 0; row < lines.size(); row++) {
      StringBuilder text = new StringBuilder();
      for (int i = 0; i < widths.length; i++) {
        text.append(lines.get(row).get(i))
            .append(" ".repeat(widths[i] - lines.get(row).get(i).length() + 2));
      }
      out.append(
              (row == 0 ? Style.HEADING : style.apply(rows.get(row - 1)))
                  .apply(text.toString().stripTrailing()))
          .append('\n');
    }
    return out.toString();
  }

  static List<JsonObject> objects(JsonElement array) {
    return array.getAsJsonArray().asList().stream().map(JsonElement::getAsJsonObject).toList();
  }

  /** A member, with its name beside it if it is an address that has one. */
  static String cell(JsonObject row, String key) {
    String name = cell(row.get(key + "_name"));
    return cell(row.get(key)) + (name.equals("-") ? "" : " (" + name + ")");
  }

  /** Any local user could be holding the daemon's socket, so no text may steer the terminal. */
  static String cell(@Nullable JsonElement value) {
    if (value == null || value.isJsonNull()) {
      return "-";
    }
    if (value instanceof JsonArray items) {
      return items.isEmpty() ? "-" : items.asList().stream().map(Table::cell).collect(joining(","));
    }
    return value.getAsJsonPrimitive().isBoolean()
        ? (value.getAsBoolean() ? "yes" : "no")
        : UNPRINTABLE.matcher(value.getAsString()).replaceAll("?");
  }
}
