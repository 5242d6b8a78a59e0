package org.jolsrd.daemon.kernel;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jolsrd.daemon.config.Config;
import org.jolsrd.daemon.config.Global;
import org.jolsrd.daemon.config.InterfaceConfig;
import org.jolsrd.daemon.config.Keyword;
import org.jolsrd.daemon.util.Log;
import org.jolsrd.daemon.util.Text;
import org.jolsrd.netlink.Rtnetlink;
import org.jolsrd.netlink.Rule;
import org.jolsrd.netlink.Sysctls;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jspecify.annotations.Nullable;

/** The changes to the host besides routes: sysctls, policy rules, and the source address. */
public final class HostSetup {
  private final Config config;
  private final Rtnetlink kernel;
  private final Sysctls sysctls = new Sysctls();
  private final List<Rule> rules = new ArrayList<>();
  private @Nullable Address loopbackAddress;

  public HostSetup(Config config, Rtnetlink kernel) {
    this.config = config;
    this.kernel = kernel;
  }

  public static String forwardingSysctl(Family family) {
    return family == Family.IPV4 ? "ipv4/ip_forward" : "ipv6/conf/all/forwarding";
  }

  public void apply() throws IOException {
    String forwarding = forwardingSysctl(config.family());
    if (Sysctls.get(forwarding).equals("0")) {
      if (!config.get(Global.SET_IP_FORWARD)) {
        throw new IOException(
            "forwarding is off and SetIpForward is no; set /proc/sys/net/" + forwarding + " to 1");
      }
      try {
        sysctls.set(forwarding, "1");
      } catch (IOException e) {
        throw new IOException(
            "cannot switch forwarding on ("
                + Text.cause(e)
                + "); set /proc/sys/net/"
                + forwarding
                + " to 1",
            e);
      }
    }
    prepareInterface("all");
    addRule(Global.RT_TABLE_PRIORITY, Global.RT_TABLE, null);
    for (InterfaceConfig each : config.interfaces()) {
      addRule(Global.RT_TABLE_DEFAULT_OLSR_PRIORITY, Global.RT_TABLE_DEFAULT, each.name());
    }
    addRule(Global.RT_TABLE_DEFAULT_PRIORITY, Global.RT_TABLE_DEFAULT, null);
  }

  /** In a mesh, packets leave by the interface they came in by, and return by other paths. */
  void prepareInterface(String device) {
    for (String name :
        config.family() == Family.IPV4
            ? List.of("send_redirects", "rp_filter")
            : List.<String>of()) {
      try {
        sysctls.set("ipv4/conf/" + device + "/" + name, "0");
      } catch (IOException e) {
        Log.warn("cannot set {} of {} to 0 ({}); relaying may fail", name, device, Text.cause(e));
      }
    }
  }

  /** With SrcIpRoutes, the kernel must own the main address even while its interface is down. */
  public void onMainAddress(Address address) {
    if (config.get(Global.SRC_IP_ROUTES)) {
      try {
        releaseLoopbackAddress();
        loopbackAddress = kernel.addLoopbackAddress(address) ? address : null;
      } catch (IOException e) {
        Log.warn("SrcIpRoutes: {}", Text.cause(e));
      }
    }
  }

  /** Undoes what this daemon did, and nothing else. */
  public void restore() {
    List<IOException> failures = new ArrayList<>(sysctls.restore());
    try {
      for (Rule rule : rules) {
        kernel.deleteRule(rule);
      }
      releaseLoopbackAddress();
    } catch (IOException e) {
      failures.add(e);
    }
    failures.forEach(failure -> Log.warn("cannot restore a setting: {}", Text.cause(failure)));
  }

  private void addRule(Keyword<Integer> priority, Keyword<Integer> table, @Nullable String from)
      throws IOException {
    Rule rule = new Rule(config.get(priority), config.get(table), from);
    if (rule.priority() > 0 && kernel.addRule(rule)) {
      rules.add(rule);
    }
  }

  private void releaseLoopbackAddress() throws IOException {
    if (loopbackAddress != null) {
      kernel.deleteLoopbackAddress(loopbackAddress);
      loopbackAddress = null;
    }
  }
}
