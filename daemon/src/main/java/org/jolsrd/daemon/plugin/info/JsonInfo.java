package org.jolsrd.daemon.plugin.info;

import static org.jolsrd.olsr.Nanos.MILLISECOND;

import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;
import org.jolsrd.daemon.config.Config;
import org.jolsrd.daemon.config.ConfigException;
import org.jolsrd.daemon.config.Invocation;
import org.jolsrd.daemon.config.TextFile;
import org.jolsrd.daemon.config.Type;
import org.jolsrd.daemon.io.Loop;
import org.jolsrd.daemon.plugin.Parameters;
import org.jolsrd.daemon.plugin.Plugin;
import org.jolsrd.daemon.status.Status;
import org.jolsrd.daemon.util.Json;
import org.jspecify.annotations.Nullable;

/** olsrd_jsoninfo. Keys that name olsrd's internals are kept for their readers, and hold zero. */
public final class JsonInfo implements InfoFormat {
  private static final String CONFIG_FILE = "olsrd.conf";

  private record Request(Status status, Invocation invocation, Json json) {}

  private final boolean pretty;
  private final @Nullable String uuid;
  private final Commands<Consumer<Request>> commands = new Commands<>();

  private JsonInfo(boolean pretty, @Nullable String uuid) {
    this.pretty = pretty;
    this.uuid = uuid;
    table("neighbors", tables -> tables.neighbors("neighbors", false));
    table("links", JsonTables::links);
    table("routes", JsonTables::routes);
    table("hna", JsonTables::networks);
    table("mid", JsonTables::aliases);
    table("topology", JsonTables::topology);
    table("gateways", JsonTables::gateways);
    setting("interfaces", JsonSettings::interfaces);
    table("2hop", tables -> tables.neighbors("2hop", true));
    table("sgw", JsonTables::tunnels);
    commands.section("pudposition", request -> request.json.name("pudPosition").object(() -> {}));
    setting("version", JsonSettings::version);
    setting("config", JsonSettings::config);
    setting("plugins", JsonSettings::plugins);
    commands
        .group(
            "runtime",
            "neighbors links routes hna mid topology gateways interfaces 2hop sgw pudposition")
        .group("startup", "version config plugins")
        .group("all", "runtime startup")
        .group("neighbours", "neighbors links");
  }

  private void table(String command, Consumer<JsonTables> section) {
    commands.section(
        command, request -> section.accept(new JsonTables(request.status, request.json)));
  }

  private void setting(String command, Consumer<JsonSettings> section) {
    commands.section(
        command,
        request ->
            section.accept(new JsonSettings(request.status, request.invocation, request.json)));
  }

  public static Plugin configure(Config config, Parameters parameters) throws ConfigException {
    String uuid = uuid(parameters.get("uuidfile", Type.STRING, ""));
    return new InfoServer(
        config,
        parameters,
        new JsonInfo(parameters.get("pretty", Type.SWITCH, false), uuid),
        9090,
        true);
  }

  /** As in olsrd, the answers lack it if the file cannot be read. */
  private static @Nullable String uuid(String file) {
    try {
      return file.isEmpty() ? null : TextFile.read(file).strip();
    } catch (ConfigException e) {
      return null;
    }
  }

  @Override
  public String server() {
    return "OLSRD JSONINFO";
  }

  @Override
  public boolean knows(String command) {
    return command.equals(CONFIG_FILE) || commands.knows(command);
  }

  @Override
  public String answer(Status status, Invocation invocation, List<String> wanted) {
    if (wanted.contains(CONFIG_FILE)) {
      return status.config().effective();
    }
    return document(
        status,
        json ->
            commands
                .select(wanted)
                .forEach(section -> section.accept(new Request(status, invocation, json))));
  }

  @Override
  public String error(Status status, String reason) {
    return document(status, json -> json.put("error", reason));
  }

  private String document(Status status, Consumer<Json> members) {
    Json json = Json.likeOlsrd(pretty);
    return json.object(
            () -> {
              json.put("pid", ProcessHandle.current().pid())
                  .put("systemTime", Instant.now().getEpochSecond())
                  .put("timeSinceStartup", Loop.nowNanos() / MILLISECOND)
                  .put("configurationChecksum", JsonSettings.checksum(status.config()));
              if (uuid != null) {
                json.put("uuid", uuid);
              }
              members.accept(json);
            })
        + "\n";
  }
}
