package org.jolsrd.ctl;

import static java.util.stream.Collectors.joining;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.util.List;

/** How the answer to policy looks as text. */
final class PolicyLayout {
  /** The JSON has them all. */
  private static final int SHOWN_NETWORKS = 4;

  private PolicyLayout() {}

  static String render(JsonElement answer) {
    JsonObject policy = answer.getAsJsonObject();
    JsonArray rows = new JsonArray();
    for (JsonObject rule : Table.objects(policy.get("from_kernel"))) {
      List<String> networks =
          rule.getAsJsonArray("networks").asList().stream().map(Table::cell).toList();
      rows.add(row("HnaFromKernel", Table.cell(rule, "rule"), some(networks)));
    }
    for (JsonObject rule : Table.objects(policy.get("filter"))) {
      List<String> networks =
          Table.objects(rule.get("networks")).stream()
              .map(each -> Table.cell(each, "network") + " from " + Table.cell(each, "originator"))
              .toList();
      rows.add(row("HnaFilter", Table.cell(rule, "rule"), some(networks)));
    }
    for (JsonObject uplink : Table.objects(policy.get("dyn_gw"))) {
      rows.add(row("dyn_gw", Table.cell(uplink, "network"), state(uplink)));
    }
    int heldBack = policy.get("held_back").getAsInt();
    return rows.isEmpty()
        ? "The configuration has no HnaFromKernel, HnaFilter or dyn_gw.\n"
        : new Table("POLICY=policy,RULE=rule,NOW=now").render(rows)
            + (heldBack == 0
                ? ""
                : Style.BAD.apply(heldBack + " more routes are past the limit.") + "\n");
  }

  private static String state(JsonObject uplink) {
    String table = "table " + Table.cell(uplink, "table");
    return switch (Table.cell(uplink, "state")) {
      case "announced" -> "announced, by " + table;
      case "no_rule" -> "not announced: no rule leads to " + table;
      case "no_answer" -> "not announced: no ping is answered";
      default -> "not announced: no route";
    };
  }

  private static String some(List<String> items) {
    return items.isEmpty()
        ? "-"
        : items.stream().limit(SHOWN_NETWORKS).collect(joining(", "))
            + (items.size() > SHOWN_NETWORKS
                ? " and " + (items.size() - SHOWN_NETWORKS) + " more"
                : "");
  }

  private static JsonObject row(String policy, String rule, String now) {
    JsonObject row = new JsonObject();
    row.addProperty("policy", policy);
    row.addProperty("rule", rule);
    row.addProperty("now", now);
    return row;
  }
}
