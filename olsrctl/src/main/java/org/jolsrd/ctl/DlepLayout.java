package org.jolsrd.ctl;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;

/** The radios in other boxes, their stations, and the neighbours behind those. */
final class DlepLayout {
  private DlepLayout() {}

  static String render(JsonElement interfaces) {
    JsonArray radios = new JsonArray();
    JsonArray stations = new JsonArray();
    JsonArray neighbors = new JsonArray();
    for (JsonObject each : Table.objects(interfaces)) {
      collect(each, "neighbors", neighbors, "interface", each.get("interface"));
      collect(each, "radios", radios, "interface", each.get("interface"));
    }
    Table.objects(radios)
        .forEach(radio -> collect(radio, "stations", stations, "radio", radio.get("address")));
    return new Table(
                "RADIO=address,INTERFACE=interface,MAC=mac,SESSION=session,TYPE=description,TROUBLE=trouble?")
            .styled(radio -> radio.get("session").getAsBoolean() ? Style.PLAIN : Style.BAD)
            .render(radios)
        + "\n"
        + new Table(
                "STATION=mac,RADIO=radio,OUT MB/S=transmit_mbps,IN MB/S=receive_mbps,SIGNAL=signal_dbm?,FRAMES=frames?,RETRIES=retries?")
            .render(stations)
        + "\n"
        + new Table("NEIGHBOR=address,INTERFACE=interface,STATION=station,MATCHED BY=matched_by")
            .styled(neighbor -> neighbor.get("matched_by").isJsonNull() ? Style.BAD : Style.PLAIN)
            .render(neighbors);
  }

  /** Adds a parent's children to a table, each with a column that names the parent. */
  private static void collect(
      JsonObject parent, String children, JsonArray rows, String column, JsonElement name) {
    for (JsonObject child : Table.objects(parent.get(children))) {
      child.add(column, name);
      rows.add(child);
    }
  }
}
