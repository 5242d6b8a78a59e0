package org.jolsrd.daemon.plugin.internal.multicast;

import java.util.Set;
import org.jolsrd.daemon.config.Config;
import org.jolsrd.daemon.config.ConfigException;
import org.jolsrd.daemon.config.Global;
import org.jolsrd.daemon.config.PluginConfig.Parameter;
import org.jolsrd.daemon.config.Type;
import org.jolsrd.daemon.node.internal.multicast.BmfSettings;
import org.jolsrd.daemon.plugin.Parameters;
import org.jolsrd.daemon.plugin.Plugin;
import org.jolsrd.daemon.util.Log;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jspecify.annotations.Nullable;

/** Reads the block of olsrd_bmf. */
public final class BmfPlugin {
  private enum Mechanism {
    BROADCAST,
    UNICASTPROMISCUOUS
  }

  private BmfPlugin() {}

  public static Plugin configure(Config config, Parameters parameters) throws ConfigException {
    BmfSettings settings =
        new BmfSettings(
            parameters.get("DoLocalBroadcast", Type.SWITCH, true),
            parameters.get("BmfMechanism", Type.choice(Mechanism.class), Mechanism.BROADCAST)
                == Mechanism.UNICASTPROMISCUOUS,
            parameters.get("FanOutLimit", Type.integer(0, 10), 2),
            parameters.get("BroadcastRetransmitCount", Type.integer(0, 100), 1),
            config.get(Global.OLSR_PORT));
    HostDevice.Settings device =
        new HostDevice.Settings(
            parameters.get("BmfInterface", LanLink.NAME, "bmf0"),
            subnet(parameters),
            parameters.get("BmfInterfacePersistent", Type.SWITCH, true));
    Set<String> lans = LanLink.names(parameters);
    boolean captureOnMesh = parameters.get("CapturePacketsOnOlsrInterfaces", Type.SWITCH, false);
    return host -> {
      if (config.family() != Family.IPV4) {
        Log.warn("bmf does not run: it carries only IPv4, and this daemon routes IPv6");
        return () -> {};
      }
      Bmf bmf = DataLoop.call(() -> new Bmf(host, settings, device, lans, captureOnMesh).start());
      return () -> DataLoop.run(bmf::stop);
    };
  }

  private static HostDevice.@Nullable Subnet subnet(Parameters parameters) {
    HostDevice.Subnet subnet = null;
    for (Parameter parameter : parameters.take(each -> each.isNamed("BmfInterfaceIp"))) {
      HostDevice.Subnet parsed = parseSubnet(parameter.value().strip());
      if (parsed == null) {
        parameters.warn(
            parameter,
            "must be an IPv4 address with a prefix length, such as \"10.10.10.4/24\"; it is skipped");
      } else if (subnet == null) {
        subnet = parsed;
      } else {
        parameters.warn(parameter, "is ignored: the first one counts, as in olsrd");
      }
    }
    return subnet;
  }

  private static HostDevice.@Nullable Subnet parseSubnet(String text) {
    if (!text.matches("[0-9.]+/([1-9]|[12][0-9]|3[0-2])")) {
      return null;
    }
    int slash = text.indexOf('/');
    try {
      Address address = Address.parse(text.substring(0, slash));
      return address.isUnicast()
          ? new HostDevice.Subnet(address, Integer.parseInt(text.substring(slash + 1)))
          : null;
    } catch (IllegalArgumentException e) {
      return null;
    }
  }
}
