package org.jolsrd.ctl;

import static java.util.stream.Collectors.joining;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Lays out an array of JSON objects in aligned columns. */
final class Table {
  private record Column(String title, String key) {}

  private final List<Column> columns = new ArrayList<>();

  /** Each column is given as TITLE=key. */
  Table(String... columns) {
    for (String column : columns) {
      this.columns.add(new Column(column.split("=", 2)[0], column.split("=", 2)[1]));
    }
  }

  String render(JsonArray rows) {
    List<List<String>> lines =
        new ArrayList<>(List.of(columns.stream().map(Column::title).toList()));
    rows.forEach(
        row ->
            lines.add(
                columns.stream()
                    .map(column -> cell(row.getAsJsonObject().get(column.key)))
                    .toList()));
    int[] widths = new int[columns.size()];
    Arrays.setAll(
        widths, i -> lines.stream().mapToInt(line -> line.get(i).length()).max().orElse(0));
    StringBuilder out = new StringBuilder();
    for (List<String> line : lines) {
      StringBuilder text = new StringBuilder();
      for (int i = 0; i < widths.length; i++) {
        text.append(line.get(i)).append(" ".repeat(widths[i] - line.get(i).length() + 2));
      }
      out.append(text.toString().stripTrailing()).append('\n');
    }
    return out.toString();
  }

  static String cell(@Nullable JsonElement value) {
    if (value == null || value.isJsonNull()) {
      return "-";
    }
    if (value instanceof JsonArray items) {
      return items.isEmpty() ? "-" : items.asList().stream().map(Table::cell).collect(joining(","));
    }
    return value.getAsJsonPrimitive().isBoolean()
        ? (value.getAsBoolean() ? "yes" : "no")
        : value.getAsString();
  }
}
