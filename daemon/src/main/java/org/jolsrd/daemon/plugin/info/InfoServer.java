package org.jolsrd.daemon.plugin.info;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.jolsrd.olsr.Nanos.MILLISECOND;

import java.io.Closeable;
import java.io.IOException;
import java.lang.ref.WeakReference;
import org.jolsrd.daemon.config.Config;
import org.jolsrd.daemon.config.ConfigException;
import org.jolsrd.daemon.config.Type;
import org.jolsrd.daemon.io.Exchange;
import org.jolsrd.daemon.io.Loop;
import org.jolsrd.daemon.plugin.Parameters;
import org.jolsrd.daemon.plugin.Plugin;
import org.jolsrd.daemon.plugin.PluginHost;
import org.jolsrd.daemon.status.Status;

/** The port, parameters and errors that txtinfo, jsoninfo and netjson share. */
final class InfoServer implements Plugin {
  /** olsrd's 20 ms are less than a client across a mesh, or a person, needs. */
  private static final int DEFAULT_REQUEST_MILLIS = 500;

  private static final String CORS =
      """
      Access-Control-Allow-Origin: *\r
      Access-Control-Allow-Methods: GET, POST, OPTIONS\r
      Access-Control-Allow-Headers: Accept, Origin, X-Requested-With\r
      Access-Control-Max-Age: 1728000\r
      """;

  private final InfoFormat format;
  private final Access access;
  private final boolean httpByDefault;
  private final long waitNanos;
  private final long cacheNanos;
  private WeakReference<Status> cached = new WeakReference<>(null);

  InfoServer(
      Config config,
      Parameters parameters,
      InfoFormat format,
      int defaultPort,
      boolean defaultHeaders)
      throws ConfigException {
    Type<Integer> millis = Type.integer(0, Integer.MAX_VALUE);
    this.format = format;
    access = Access.read(config.family(), parameters, defaultPort);
    httpByDefault = parameters.get("httpheaders", Type.SWITCH, defaultHeaders);
    waitNanos = parameters.get("requesttimeout", millis, DEFAULT_REQUEST_MILLIS) * MILLISECOND;
    cacheNanos = parameters.get("cachetimeout", millis, 1000) * MILLISECOND;
  }

  @Override
  public Closeable start(PluginHost host) throws IOException {
    return access.serve(host, waitNanos, exchange -> serve(exchange, host));
  }

  private void serve(Exchange exchange, PluginHost host) {
    InfoRequest request = InfoRequest.parse(exchange.request(), httpByDefault, format::knows);
    int code = access.allows(exchange.client()) ? request.code() : 403;
    String body =
        code == 200 ? format.answer(status(host), host.invocation(), request.commands()) : null;
    if (body == null) {
      code = code == 200 ? 204 : code;
      body = request.http() || code == 204 ? "" : format.error(status(host), Http.status(code));
    }
    byte[] bytes = body.getBytes(UTF_8);
    exchange.answer(
        request.http()
            ? Http.response(
                code,
                format.server(),
                "Content-Type: " + format.contentType() + "\r\n" + CORS,
                bytes)
            : bytes);
  }

  private Status status(PluginHost host) {
    Status status = cached.get();
    if (status == null || Loop.nowNanos() - status.router().nowNanos() >= cacheNanos) {
      status = host.status().get();
      cached = new WeakReference<>(status);
    }
    return status;
  }
}
