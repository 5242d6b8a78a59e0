package org.jolsrd.ctl;

import static java.util.stream.Collectors.joining;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** How each answer looks as text. */
final class Layouts {
  private static final String SHADES = " .:-=+*#%@";
  private static final int FIRST_DB = -5;
  private static final int LAST_DB = 55;

  private Layouts() {}

  static String routes(JsonElement routes) {
    return new Table(
            "DESTINATION=destination,NEXT HOP=next_hop,INTERFACE=interface,HOPS=hops,COST=cost,KERNEL=kernel")
        .styled(route -> Table.cell(route, "kernel").equals("ok") ? Style.PLAIN : Style.BAD)
        .render(routes);
  }

  static String neighbors(JsonElement neighbors) {
    return new Table(
            "NEIGHBOR=address,SYMMETRIC=symmetric,MPR=mpr,SELECTOR=mpr_selector,WILLINGNESS=willingness,TWO HOPS=two_hops")
        .styled(neighbor -> neighbor.get("symmetric").getAsBoolean() ? Style.PLAIN : Style.BAD)
        .render(neighbors);
  }

  static String links(JsonElement links) {
    for (JsonObject link : Table.objects(links)) {
      link.add("remote_name", link.get("neighbor_name"));
      if (!link.get("bootstrap").isJsonNull()) {
        link.addProperty("bootstrap", (int) (100 * link.get("bootstrap").getAsDouble()) + "%");
      }
    }
    return new Table(
            "REMOTE=remote,INTERFACE=interface,STATE=state,SNR=snr_db,RATE=rate_mbps,OUT=delivery,IN=reception,SOURCE=origin,LQ=lq,NLQ=nlq,R=r,COST=cost,RTT MS=rtt_ms?,RTT COST=rtt_cost?,BOOTSTRAP=bootstrap?,RATE NAME=rate_name?")
        .styled(Layouts::byCost)
        .render(links);
  }

  static String topology(JsonElement edges) {
    return new Table("FROM=from,TO=to,LQ=lq,NLQ=nlq,COST=cost,MUTUAL=mutual")
        .styled(Layouts::byCost)
        .render(edges);
  }

  static String networks(JsonElement networks) {
    for (JsonObject network : Table.objects(networks)) {
      if (Table.cell(network, "refused").equals("yes")) {
        network.addProperty("used", "refused");
      }
    }
    return new Table(
            "NETWORK=network,ORIGINATOR=originator,USED=used,EXPIRES=expires_seconds,UP KBIT/S=uplink_kbps?,DOWN KBIT/S=downlink_kbps?")
        .render(networks);
  }

  static String gateways(JsonElement answer) {
    JsonObject choice = answer.getAsJsonObject();
    String text =
        (choice.get("gateway").isJsonNull()
                ? "No tunnel"
                : "Tunnel " + Table.cell(choice, "tunnel") + " to " + Table.cell(choice, "gateway"))
            + ": "
            + Table.cell(choice, "reason")
            + ".\n"
            + (choice.get("plain_gateway").isJsonNull()
                ? "There is no plain default route.\n"
                : "The plain default route leads to "
                    + Table.cell(choice, "plain_gateway")
                    + ".\n");
    return choice.getAsJsonArray("candidates").isEmpty()
        ? text
        : text
            + new Table(
                    "GATEWAY=address,STATE=state,HOPS=hops,PATH=path_cost,UP KBIT/S=uplink_kbps,DOWN KBIT/S=downlink_kbps,NAT=nat,COST=cost,PREFIX=prefix?,NOTE=note?")
                .styled(
                    each -> Table.cell(each, "state").equals("failed") ? Style.BAD : Style.PLAIN)
                .render(choice.get("candidates"));
  }

  static String interfaces(JsonElement interfaces) {
    return new Table(
            "NAME=name,UP=up,ADDRESS=address,SENDS TO=destination,MODE=mode,LINKS=links,CONTROL=rate_control,RADIO=radio,ESTIMATOR=estimator?,AUTHENTICATION=authentication,PATTERN=pattern?")
        .styled(each -> each.get("up").getAsBoolean() ? Style.PLAIN : Style.BAD)
        .render(interfaces);
  }

  static String members(JsonElement answer) {
    JsonObject object = answer.getAsJsonObject();
    return object.keySet().stream()
        .filter(key -> !key.endsWith("_name"))
        .map(
            key ->
                String.format(
                    "%-20s %s%n", Table.cell(new JsonPrimitive(key)), Table.cell(object, key)))
        .collect(joining());
  }

  static String path(JsonElement answer) {
    JsonObject path = answer.getAsJsonObject();
    List<JsonObject> hops = Table.objects(path.get("hops"));
    for (int i = 0; i < hops.size(); i++) {
      hops.get(i).addProperty("hop", i + 1);
      hops.get(i)
          .addProperty("note", hops.get(i).get("bottleneck").getAsBoolean() ? "bottleneck" : "");
    }
    String text =
        "Path to "
            + Table.cell(path, "destination")
            + ", cost "
            + Table.cell(path, "cost")
            + "\n"
            + new Table("HOP=hop,FROM=from,TO=to,COST=cost,=note")
                .styled(hop -> hop.get("bottleneck").getAsBoolean() ? Style.DOUBTFUL : Style.PLAIN)
                .render(path.get("hops"))
            + firstHopRate(path);
    if (!(path.get("next_best") instanceof JsonObject next)) {
      return text + "There is no other path.\n";
    }
    return text
        + "Next best, cost "
        + Table.cell(next, "cost")
        + ", dearer by "
        + Table.cell(next, "dearer_by")
        + ": "
        + Table.objects(next.get("hops")).stream()
            .map(hop -> Table.cell(hop, "to"))
            .collect(joining(" > "))
        + "\n";
  }

  private static String firstHopRate(JsonObject path) {
    String name = Table.cell(path.get("first_hop_rate_name"));
    return name.equals("-")
        ? ""
        : "The first hop runs at "
            + name
            + ", "
            + Table.cell(path, "first_hop_rate_mbps")
            + " Mb/s.\n";
  }

  /** Fastest first. Beside named rates, only those legacy rates are shown that may be used. */
  private static List<JsonObject> mapRows(JsonObject map) {
    List<JsonObject> rows = new ArrayList<>(Table.objects(map.get("rates")));
    if (map.get("named_rates") instanceof JsonArray named && !named.isEmpty()) {
      rows.removeIf(
          rate -> !rate.get("usable").getAsBoolean() && !rate.get("in_use").getAsBoolean());
      rows.addAll(Table.objects(named));
    }
    Collections.reverse(rows);
    return rows;
  }

  static String snrMap(JsonElement answer) {
    JsonObject map = answer.getAsJsonObject();
    JsonObject link = map.getAsJsonObject("link");
    StringBuilder out =
        new StringBuilder(
            "Delivery to "
                + Table.cell(link, "neighbor")
                + " by rate and SNR: '"
                + SHADES
                + "' is 0 to 100%\n");
    List<JsonObject> rates = mapRows(map);
    int labelWidth = rates.stream().mapToInt(rate -> rateLabel(rate).length()).reduce(9, Math::max);
    for (JsonObject rate : rates) {
      out.append(String.format("%" + labelWidth + "s |", rateLabel(rate)));
      for (int db = FIRST_DB; db <= LAST_DB; db++) {
        double delivery =
            rate.getAsJsonArray("delivery")
                .get(db - map.get("first_snr_db").getAsInt())
                .getAsDouble();
        out.append(
            (delivery >= 0.9 ? Style.GOOD : delivery >= 0.5 ? Style.DOUBTFUL : Style.BAD)
                .apply(
                    String.valueOf(
                        SHADES.charAt((int) Math.round(delivery * (SHADES.length() - 1))))));
      }
      // A daemon that is yet to be restarted after an upgrade does not say which.
      boolean inUse =
          rate.has("in_use")
              ? rate.get("in_use").getAsBoolean()
              : rate.get("rate_mbps").equals(link.get("rate_mbps"));
      out.append(inUse ? "| in use\n" : "|\n");
    }
    out.append(" ".repeat(labelWidth - 2)).append("dB  ").append(" ".repeat(-FIRST_DB));
    IntStream.iterate(0, db -> db <= LAST_DB, db -> db + 10)
        .forEach(db -> out.append(String.format("%-10d", db)));
    long nowDb =
        Math.max(FIRST_DB, Math.min(LAST_DB, Math.round(link.get("snr_db").getAsDouble())));
    return out.toString().stripTrailing()
        + "\n"
        + " ".repeat((int) (labelWidth + 2 + nowDb - FIRST_DB))
        + "^ now "
        + Table.cell(link, "snr_db")
        + " dB\n"
        + (map.get("named_rates_left_out") instanceof JsonPrimitive more && more.getAsInt() > 0
            ? "--all shows "
                + more.getAsInt()
                + " more rates, of other widths and guard intervals.\n"
            : "");
  }

  /** An HT, VHT or HE rate by its name, and a legacy one by its speed. */
  static String rateLabel(JsonObject row) {
    String name = Table.cell(row.get("rate_name"));
    return name.equals("-")
        ? Table.cell(row, "rate_mbps").replaceFirst("\\.0$", "") + " Mb/s"
        : name;
  }

  static String findings(JsonElement findings) {
    return findings.getAsJsonArray().isEmpty()
        ? Style.GOOD.apply("Nothing is wrong.") + "\n"
        : Table.objects(findings).stream()
            .map(
                each ->
                    (isProblem(each) ? Style.BAD : Style.DOUBTFUL)
                            .apply(Table.cell(each, "severity"))
                        + ": "
                        + Table.cell(each, "problem")
                        + "\n  "
                        + Table.cell(each, "cure")
                        + "\n")
            .collect(joining());
  }

  static boolean isProblem(JsonObject finding) {
    return Table.cell(finding, "severity").equals("problem");
  }

  static String event(JsonElement answer) {
    JsonObject event = answer.getAsJsonObject();
    return String.format(
        "%-24s  %-8s  %s  %s: %s",
        Table.cell(event, "time"),
        Table.cell(event, "kind"),
        Style.HEADING.apply(Table.cell(event, "subject")),
        Table.cell(event, "change"),
        Table.cell(event, "reason"));
  }

  static String warnings(JsonElement answer) {
    return answer.getAsJsonObject().getAsJsonArray("warnings").asList().stream()
        .map(each -> Style.DOUBTFUL.apply("warning") + ": " + Table.cell(each) + "\n")
        .collect(joining());
  }

  private static Style byCost(JsonObject link) {
    return link.get("cost").isJsonNull()
        ? Style.BAD
        : link.get("cost").getAsDouble() >= 4 ? Style.DOUBTFUL : Style.PLAIN;
  }
}
