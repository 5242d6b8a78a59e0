package org.jolsrd.daemon.status.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jolsrd.daemon.config.InterfacePatterns;
import org.jolsrd.daemon.config.Options;
import org.jolsrd.daemon.config.PerInterface;
import org.jolsrd.daemon.node.internal.Price;
import org.jolsrd.daemon.status.Status;
import org.jolsrd.daemon.status.internal.Doctor.Finding;
import org.jolsrd.daemon.status.internal.Doctor.Severity;
import org.jolsrd.olsr.RouterSnapshot.LinkState;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.wire.Hello;

/** The doctor's look at settings for cables and tunnels that do less than they seem to. */
final class CableChecks {
  private final Status status;
  private final List<Finding> findings = new ArrayList<>();

  CableChecks(Status status) {
    this.status = status;
  }

  List<Finding> findings() {
    if (status.config().interfaces().stream()
            .filter(each -> !InterfacePatterns.blockName(each).equals(each.name()))
            .count()
        >= InterfacePatterns.MAX_MATCHES) {
      findings.add(
          new Finding(
              Severity.PROBLEM,
              "patterns match "
                  + InterfacePatterns.MAX_MATCHES
                  + " interfaces, and serve no more than that",
              "narrow the patterns, or name some of the interfaces exactly"));
    }
    status.router().links().stream()
        .filter(link -> link.type() == Hello.LinkType.SYM)
        .forEach(this::examine);
    return findings;
  }

  private void examine(LinkState link) {
    Options options = status.config().interfaceNamed(link.interfaceName()).options();
    Price price =
        status.node().reference().prices().get(new Price.Link(link.interfaceName(), link.remote()));
    if (price == null) {
      return;
    }
    String prefix = link.interfaceName() + ": the link to " + link.remote();
    Set<Address> rated = PerInterface.CABLE.neighborRates(options).keySet();
    if (rated.contains(link.neighbor()) && !rated.contains(link.remote())) {
      note(
          prefix
              + " does not get the FixedRate of "
              + link.neighbor()
              + ", its node's main address",
          "write FixedRate " + link.remote() + " instead");
    }
    if (options.get(PerInterface.CABLE.rttPenalty) > 0 && price.delay() == null) {
      note(
          prefix + " has no round-trip time, so RttPenalty adds nothing to it",
          "if that lasts, the other end runs olsrd or an older jolsrd: upgrade it, or use FixedRate");
    }
  }

  private void note(String problem, String cure) {
    findings.add(new Finding(Severity.NOTE, problem, cure));
  }
}
