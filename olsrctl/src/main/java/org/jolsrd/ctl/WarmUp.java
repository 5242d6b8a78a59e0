package org.jolsrd.ctl;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import java.util.List;

/** Loads what the usual commands load, without asking a daemon, for bin/warm-up to archive. */
final class WarmUp {
  private static final String ROWS =
      """
      [{"destination": "192.0.2.1/32", "hops": 1, "cost": 1.5, "kernel": "ok", "from": null,
        "symmetric": true, "two_hops": ["192.0.2.2"]}]
      """;

  private WarmUp() {}

  public static void main(String[] arguments) {
    Shortcut.run(new Olsrctl(), List.of("--json", "help"));
    Olsrctl.run("help", "--json", "no-such-command", "-4");
    try {
      new Client(List.of("warm-up")).ask("routes");
    } catch (Failure expected) {
      JsonElement rows = JsonParser.parseString(ROWS).deepCopy();
      System.out.print(Layouts.routes(rows) + Layouts.neighbors(rows));
      System.out.print(Layouts.members(rows.getAsJsonArray().get(0)));
      System.out.print(new GsonBuilder().setPrettyPrinting().create().toJson(rows));
    }
  }
}
