package org.jolsrd.daemon.plugin.web;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jolsrd.daemon.config.Config;
import org.jolsrd.daemon.config.ConfigException;
import org.jolsrd.daemon.config.PluginConfig.Parameter;
import org.jolsrd.daemon.config.Type;
import org.jolsrd.daemon.io.Periodic;
import org.jolsrd.daemon.io.internal.Listener;
import org.jolsrd.daemon.plugin.Parameters;
import org.jolsrd.daemon.plugin.Plugin;
import org.jolsrd.daemon.plugin.PluginHost;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Prefix;

/** Serves the page, its data and the metrics. Nothing here changes anything. */
public final class HttpInfo implements Plugin {
  private final Address listen;
  private final int port;
  private final List<Prefix> allowed =
      new ArrayList<>(List.of(Prefix.parse("127.0.0.1"), Prefix.parse("::1")));

  public HttpInfo(Config config, Parameters parameters) throws ConfigException {
    listen = parameters.strictly("listen", Type.ADDRESS, Address.unspecified(config.family()));
    port = parameters.port(1978);
    for (Parameter each :
        parameters.take(parameter -> parameter.key().matches("(?i)(host|net)[46]?"))) {
      parameters.read(each, Type.ANY_NETWORK).ifPresent(allowed::add);
    }
    // Names come from the nameservice, which needs no resolver.
    parameters.get("resolve", Type.SWITCH, false);
  }

  @Override
  public Closeable start(PluginHost host) throws IOException {
    History history = new History();
    StatusSite site = new StatusSite(allowed, host, history);
    Listener server =
        Listener.tcp(
            host.statusLoop(),
            listen,
            port,
            false,
            connection -> HttpExchange.start(connection, site));
    Periodic sampler =
        new Periodic("httpinfo", History.STEP_NANOS, () -> history.add(host.ask(History::sample)));
    return () -> {
      sampler.close();
      server.close();
    };
  }
}
