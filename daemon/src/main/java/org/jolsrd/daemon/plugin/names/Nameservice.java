package org.jolsrd.daemon.plugin.names;

import static org.jolsrd.olsr.Nanos.SECOND;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.jolsrd.daemon.config.Config;
import org.jolsrd.daemon.config.ConfigException;
import org.jolsrd.daemon.config.TextFile;
import org.jolsrd.daemon.config.Type;
import org.jolsrd.daemon.io.Loop;
import org.jolsrd.daemon.io.Periodic;
import org.jolsrd.daemon.plugin.Parameters;
import org.jolsrd.daemon.plugin.Plugin;
import org.jolsrd.daemon.plugin.PluginHost;
import org.jolsrd.daemon.plugin.RoutingAccess;
import org.jolsrd.daemon.plugin.names.NameEntry.Kind;
import org.jolsrd.daemon.status.Status;
import org.jolsrd.daemon.util.Log;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.wire.MalformedException;
import org.jolsrd.olsr.wire.Message;

/**
 * The plugin. Its table lives on the routing loop; its files are written by a thread of its own.
 */
public final class Nameservice implements Plugin {
  /** A node that has just come up tells its names again soon, as the links form. */
  private static final long FIRST_PAUSE_NANOS = 2 * SECOND;

  /** Aliases and routes are in the files too, and change without a message of ours. */
  private static final long REFRESH_NANOS = 30 * SECOND;

  private final Family family;
  private final OwnEntries own;
  private final String suffix;
  private final String addedHosts;
  private final long intervalNanos;
  private final long validityNanos;
  private final long writeNanos;
  private final NameFile hosts;
  private final NameFile services;
  private final NameFile macs;
  private final NameFile resolvers;
  private final NameFile map;
  private final NameTable table = new NameTable();
  private long pauseNanos = FIRST_PAUSE_NANOS;
  private long sendNanos;
  private long writtenVersion = -1;
  private long refreshNanos;

  public Nameservice(Config config, Parameters parameters) throws ConfigException {
    Type<Integer> seconds = Type.integer(1, 4_000_000);
    family = config.family();
    own = new OwnEntries(family, parameters);
    suffix =
        parameters.get(
            "suffix", Type.matching("letters, digits, dots and dashes", "[A-Za-z0-9_.-]*"), "");
    addedHosts = parameters.get("add-hosts", Type.STRING, "");
    intervalNanos = parameters.get("interval", seconds, 120) * SECOND;
    validityNanos = Config.nanos(parameters.get("timeout", Type.number(1, 1e9), 1800.0));
    writeNanos = parameters.get("filewrite-interval", seconds, 5) * SECOND;
    hosts =
        file(
            parameters,
            "hosts-file",
            "/var/run/hosts_olsr",
            "name",
            parameters.get("sighup-pid-file", Type.STRING, ""));
    services = file(parameters, "services-file", "/var/run/services_olsr", "services", "");
    macs = file(parameters, "macs-file", "/var/run/macs_olsr", "macs", "");
    resolvers =
        new NameFile(
            parameters.get("resolv-file", Type.STRING, "/var/run/resolvconf_olsr"), true, "", "");
    map = new NameFile(parameters.get("latlon-file", Type.STRING, ""), false, "", "");
  }

  private static NameFile file(
      Parameters parameters, String key, String fallback, String script, String pidFile)
      throws ConfigException {
    return new NameFile(
        parameters.get(key, Type.STRING, fallback),
        true,
        parameters.get(script + "-change-script", Type.STRING, ""),
        pidFile);
  }

  @Override
  public Closeable start(PluginHost host) {
    host.tell(
        routing -> {
          routing.listen(NameEntry.MESSAGE_TYPE, this::onMessage);
          routing.setNames(() -> table.names(own.now(routing)));
        });
    Periodic sender = new Periodic("nameservice", SECOND, () -> host.tell(this::sendIfDue));
    Periodic writer = new Periodic("nameservice files", writeNanos, () -> write(host));
    return () -> {
      sender.close();
      writer.close();
      host.tell(
          routing -> {
            routing.listen(NameEntry.MESSAGE_TYPE, unused -> {});
            routing.setNames(Map::of);
          });
    };
  }

  private void onMessage(Message message) {
    try {
      NamePart part = NamePart.decode(family, message.body());
      List<NameEntry> entries =
          part.entries().stream()
              .filter(entry -> entry.kind() != Kind.HOST || entry.address().isUnicast())
              .toList();
      if (!table.put(
          message.originator(),
          new NamePart(part.number(), part.count(), entries),
          Loop.nowNanos() + message.validityNanos())) {
        Log.warn(
            "nameservice: the table is full, so the names of {} are refused", message.originator());
      }
    } catch (MalformedException e) {
      Log.warnOnce("nameservice: {} sends malformed messages", message.originator());
    }
  }

  private void sendIfDue(RoutingAccess routing) {
    if (routing.routes().isEmpty()) {
      pauseNanos = FIRST_PAUSE_NANOS;
      sendNanos = 0;
    } else if (Loop.nowNanos() >= sendNanos) {
      for (NamePart part : NamePart.split(own.now(routing))) {
        routing
            .messages()
            .flood(
                Loop.nowNanos(),
                NameEntry.MESSAGE_TYPE,
                validityNanos,
                Message.MAX_TTL,
                part.encode());
      }
      sendNanos = Loop.nowNanos() + Math.min(pauseNanos, intervalNanos);
      pauseNanos = Math.min(2 * pauseNanos, intervalNanos);
    }
  }

  private void write(PluginHost host) throws IOException {
    own.readPosition();
    long version =
        host.ask(
            routing -> {
              table.expire(Loop.nowNanos());
              return routing.mainAddress().isUnicast() ? table.version() : -1;
            });
    if (version < 0 || (version == writtenVersion && Loop.nowNanos() < refreshNanos)) {
      return;
    }
    Status status = host.status().get();
    NameTexts texts =
        host.ask(routing -> new NameTexts(status, own.now(routing), table.entries(), suffix));
    List<Boolean> done =
        List.of(
            hosts.update(texts.hosts(added())),
            services.update(texts.list(Kind.SERVICE)),
            macs.update(texts.list(Kind.MAC)),
            resolvers.update(texts.resolvers()),
            map.update(map.isWanted() ? texts.map(own.position(status.node().networks())) : null));
    refreshNanos =
        Loop.nowNanos() + (version == writtenVersion && !done.contains(false) ? REFRESH_NANOS : 0);
    writtenVersion = version;
  }

  private String added() {
    try {
      return addedHosts.isEmpty()
          ? ""
          : "### contents from '"
              + addedHosts
              + "' ###\n\n"
              + TextFile.read(addedHosts).replace("\r\n", "\n").replace('\r', '\n')
              + "\n### olsr names ###\n\n";
    } catch (ConfigException e) {
      Log.warnOnce("nameservice: {}", String.valueOf(e.getMessage()));
      return "";
    }
  }
}
