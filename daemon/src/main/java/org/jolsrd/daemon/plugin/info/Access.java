package org.jolsrd.daemon.plugin.info;

import java.io.IOException;
import java.util.List;
import org.jolsrd.daemon.config.ConfigException;
import org.jolsrd.daemon.config.Type;
import org.jolsrd.daemon.io.RequestServer;
import org.jolsrd.daemon.plugin.Parameters;
import org.jolsrd.daemon.plugin.PluginHost;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;

/** Where a status port listens, and whom it answers: olsrd's port, listen and accept. */
record Access(
    Address listen, int port, List<Address> accepted, boolean allowLocalhost, boolean ipv6Only) {
  static Access read(Family family, Parameters parameters, int defaultPort) throws ConfigException {
    List<Address> accepted = parameters.find("accept", Type.ADDRESS).stream().toList();
    boolean allowLocalhost =
        parameters.get("allowlocalhost", Type.SWITCH, false) || accepted.isEmpty();
    return new Access(
        parameters.strictly("listen", Type.ADDRESS, Address.unspecified(family)),
        parameters.port(defaultPort),
        accepted,
        allowLocalhost,
        parameters.get("ipv6only", Type.SWITCH, false));
  }

  boolean allows(Address client) {
    boolean loopback =
        client.equals(Address.parse("127.0.0.1")) || client.equals(Address.parse("::1"));
    return (allowLocalhost && loopback)
        || accepted.stream()
            .anyMatch(
                address ->
                    address.equals(client)
                        || address.equals(Address.unspecified(address.family())));
  }

  RequestServer serve(PluginHost host, long waitNanos, RequestServer.Handler handler)
      throws IOException {
    return RequestServer.tcp(host.statusLoop(), listen, port, ipv6Only, waitNanos, handler);
  }
}
