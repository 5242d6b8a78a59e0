package org.jolsrd.daemon.status.internal;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jolsrd.daemon.config.Config;
import org.jolsrd.daemon.config.Global;
import org.jolsrd.daemon.config.Keyword;
import org.jolsrd.daemon.kernel.HostSetup;
import org.jolsrd.daemon.kernel.RouteShape;
import org.jolsrd.daemon.status.Status;
import org.jolsrd.daemon.status.internal.Doctor.Finding;
import org.jolsrd.daemon.status.internal.Doctor.Severity;
import org.jolsrd.netlink.KernelRoute;
import org.jolsrd.netlink.Rtnetlink;
import org.jolsrd.netlink.Sysctls;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;

/** The doctor's look at the host: settings under which right routes carry no traffic. */
final class HostChecks {
  private final Status status;
  private final Config config;
  private final List<Finding> findings = new ArrayList<>();

  HostChecks(Status status) {
    this.status = status;
    this.config = status.config();
  }

  List<Finding> findings() throws IOException {
    checkSysctls();
    try (Rtnetlink kernel = new Rtnetlink(config.family())) {
      checkTable(kernel, Global.RT_TABLE, Global.RT_TABLE_PRIORITY);
      checkTable(kernel, Global.RT_TABLE_DEFAULT, Global.RT_TABLE_DEFAULT_PRIORITY);
      checkMainAddress(kernel);
    }
    return findings;
  }

  private void checkSysctls() throws IOException {
    String forwarding = HostSetup.forwardingSysctl(config.family());
    boolean forwards = !Sysctls.get(forwarding).equals("0");
    if (!forwards) {
      problem(
          "forwarding is off, so this node drops what others route through it",
          "set /proc/sys/net/" + forwarding + " to 1");
    }
    if (config.family() == Family.IPV6) {
      return;
    }
    for (String device :
        status.bindings().values().stream()
            .map(each -> each.endpoint().device())
            .distinct()
            .sorted()
            .toList()) {
      String own = "ipv4/conf/" + device + "/";
      if (forwards && Sysctls.get(own + "forwarding").equals("0")) {
        problem(
            device + ": forwarding is off, so this node drops what others route through it",
            "set /proc/sys/net/" + own + "forwarding to 1");
      }
      // The higher of the two counts, and only 1 is strict.
      if (Math.max(
              Integer.parseInt(Sysctls.get("ipv4/conf/all/rp_filter")),
              Integer.parseInt(Sysctls.get(own + "rp_filter")))
          == 1) {
        problem(
            device
                + ": rp_filter is strict, so packets that come by another path than their answers are dropped",
            "set /proc/sys/net/"
                + own
                + "rp_filter and /proc/sys/net/ipv4/conf/all/rp_filter to 0");
      }
    }
  }

  private void checkTable(Rtnetlink kernel, Keyword<Integer> keyword, Keyword<Integer> priority)
      throws IOException {
    int table = RouteShape.table(config, keyword);
    // A kernel without policy routing has the main table, and no rules to list.
    if (table != KernelRoute.MAIN_TABLE
        && kernel.rules().stream().noneMatch(rule -> rule.table() == table)) {
      problem(
          "no policy rule looks up "
              + keyword.name()
              + " "
              + table
              + ", so no packet uses the routes in it",
          "set "
              + priority.name()
              + ", or run: ip "
              + (config.family() == Family.IPV6 ? "-6 " : "")
              + "rule add lookup "
              + table);
    }
  }

  private void checkMainAddress(Rtnetlink kernel) throws IOException {
    Address main = config.options().find(Global.MAIN_IP).orElse(null);
    if (main != null
        && kernel.interfaces(true).stream()
            .flatMap(link -> link.addresses().stream())
            .noneMatch(each -> each.address().equals(main))) {
      problem(
          "MainIp " + main + " is on no interface, so this node does not answer at it",
          "run: ip address add " + main + " dev lo");
    }
  }

  private void problem(String problem, String cure) {
    findings.add(new Finding(Severity.PROBLEM, problem, cure));
  }
}
