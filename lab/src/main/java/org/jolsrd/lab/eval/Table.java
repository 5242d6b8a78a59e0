package org.jolsrd.lab.eval;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import org.jolsrd.daemon.util.Text;

/** Figures in rows and columns; the first row names the columns. */
record Table(String title, List<List<String>> rows) {
  String markdown() {
    List<String> lines =
        new ArrayList<>(rows.stream().map(row -> "| " + String.join(" | ", row) + " |").toList());
    lines.add(1, "|---".repeat(rows.get(0).size()) + "|");
    return title + "\n\n" + String.join("\n", lines) + "\n\n";
  }

  String html() {
    return "<h2>"
        + Text.html(title)
        + "</h2><table>"
        + rows.stream()
            .map(
                row ->
                    row.stream()
                        .map(cell -> "<td>" + Text.html(cell))
                        .collect(joining("", "<tr>", "\n")))
            .collect(joining())
        + "</table>\n";
  }
}
