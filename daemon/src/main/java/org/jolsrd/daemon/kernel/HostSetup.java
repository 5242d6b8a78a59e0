package org.jolsrd.daemon.kernel;

import com.google.common.collect.Sets;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jolsrd.daemon.config.Config;
import org.jolsrd.daemon.config.Global;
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
  /** What has to be undone; the sysctls with the values that they had. */
  public record Changes(
      Map<String, String> sysctls, List<Rule> rules, List<Address> loopbackAddresses) {
    public static final Changes NONE = new Changes(Map.of(), List.of(), List.of());
  }

  private final Rtnetlink kernel;
  private final Sysctls sysctls = new Sysctls();
  private final Set<Rule> rules = new LinkedHashSet<>();
  private final Set<Address> loopbackAddresses = new LinkedHashSet<>();
  private @Nullable Address sourceAddress;

  public HostSetup(Rtnetlink kernel) {
    this.kernel = kernel;
  }

  public static String forwardingSysctl(Family family) {
    return family == Family.IPV4 ? "ipv4/ip_forward" : "ipv6/conf/all/forwarding";
  }

  /** The device at which SmartGateway's tunnels end. */
  public static String serverTunnel(Family family) {
    return family == Family.IPV4 ? "tunl0" : "ip6tnl0";
  }

  /** May be called again, with a changed configuration. */
  public void apply(Config config) throws IOException {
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
    prepareInterface(config.family(), "all");
    setRules(PolicyRules.of(config));
  }

  /** In a mesh, packets leave by the interface they came in by, and return by other paths. */
  void prepareInterface(Family family, String device) {
    for (String name :
        family == Family.IPV4 ? List.of("send_redirects", "rp_filter") : List.<String>of()) {
      try {
        sysctls.set("ipv4/conf/" + device + "/" + name, "0");
      } catch (IOException e) {
        Log.warn("cannot set {} of {} to 0 ({}); relaying may fail", name, device, Text.cause(e));
      }
    }
  }

  /** Replies do not go back through the tunnel. */
  public void prepareServerTunnel(Family family) {
    prepareInterface(family, serverTunnel(family));
  }

  /** Puts back the rules that someone has deleted. */
  public void auditRules(Config config) throws IOException {
    setRules(PolicyRules.of(config));
  }

  /** With SrcIpRoutes, the kernel must own the main address even while its interface is down. */
  public void onMainAddress(Config config, Address address) {
    try {
      setSourceAddress(config.get(Global.SRC_IP_ROUTES) ? address : null);
    } catch (IOException e) {
      Log.warn("SrcIpRoutes: {}", Text.cause(e));
    }
  }

  public Changes changes() {
    return new Changes(sysctls.originals(), List.copyOf(rules), List.copyOf(loopbackAddresses));
  }

  /** Makes an earlier process's changes its own, and undoes those that are no longer wanted. */
  public void inherit(Config config, Changes earlier) throws IOException {
    sysctls.inherit(earlier.sysctls);
    rules.addAll(earlier.rules);
    loopbackAddresses.addAll(earlier.loopbackAddresses);
    setRules(PolicyRules.of(config));
    setSourceAddress(sourceAddress);
  }

  /** Undoes what this daemon did, and nothing else. */
  public void restore() {
    List<IOException> failures = new ArrayList<>(sysctls.restore());
    try {
      setRules(List.of());
      setSourceAddress(null);
    } catch (IOException e) {
      failures.add(e);
    }
    failures.forEach(failure -> Log.warn("cannot restore a setting: {}", Text.cause(failure)));
  }

  private void setRules(List<Rule> wanted) throws IOException {
    for (Rule rule : wanted) {
      if (kernel.addRule(rule)) {
        rules.add(rule);
      }
    }
    for (Rule rule : Sets.difference(rules, Set.copyOf(wanted)).immutableCopy()) {
      kernel.deleteRule(rule);
      rules.remove(rule);
    }
  }

  private void setSourceAddress(@Nullable Address wanted) throws IOException {
    sourceAddress = wanted;
    if (wanted != null && kernel.addLoopbackAddress(wanted)) {
      loopbackAddresses.add(wanted);
    }
    for (Address address :
        loopbackAddresses.stream().filter(each -> !each.equals(wanted)).toList()) {
      kernel.deleteLoopbackAddress(address);
      loopbackAddresses.remove(address);
    }
  }
}
