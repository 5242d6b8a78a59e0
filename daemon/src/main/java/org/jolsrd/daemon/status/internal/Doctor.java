package org.jolsrd.daemon.status.internal;

import static org.jolsrd.olsr.Nanos.SECOND;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jolsrd.daemon.config.Config;
import org.jolsrd.daemon.config.Global;
import org.jolsrd.daemon.config.InterfaceConfig;
import org.jolsrd.daemon.config.InterfacePatterns;
import org.jolsrd.daemon.config.PerInterface;
import org.jolsrd.daemon.kernel.Binding;
import org.jolsrd.daemon.status.Status;
import org.jolsrd.daemon.util.Text;
import org.jolsrd.olsr.Metric;
import org.jolsrd.olsr.RouterSnapshot.LinkState;
import org.jolsrd.olsr.net.Prefix;
import org.jolsrd.olsr.wire.Hello;
import org.jolsrd.rate.RadioLevel;
import org.jolsrd.rate.RadioSettings;

/** Looks for the failures that make no noise. */
final class Doctor {
  private static final long RECENT_NANOS = 30 * SECOND;

  /** A note is worth knowing, but may be as intended. */
  enum Severity {
    PROBLEM,
    NOTE
  }

  record Finding(Severity severity, String problem, String cure) {}

  private final Status status;
  private final Map<Prefix, String> disagreements;
  private final List<Finding> findings = new ArrayList<>();

  Doctor(Status status, Map<Prefix, String> disagreements) {
    this.status = status;
    this.disagreements = disagreements;
  }

  List<Finding> findings() throws IOException {
    findings.addAll(new HostChecks(status).findings());
    Config config = status.config();
    if (config.get(Global.SMART_GATEWAY)) {
      findings.addAll(new GatewayChecks(status).findings());
    }
    if (!config.usesSnr() && config.metric() != Metric.HOP_COUNT) {
      findings.add(
          new Finding(
              Severity.NOTE,
              "LinkQualityAlgorithm \""
                  + Text.lower(config.get(Global.LQ_ALGORITHM))
                  + "\" switches routing by transmit rate off",
              "\""
                  + (config.metric() == Metric.ETX_FFETH ? "snr_map_ffeth" : "snr_map")
                  + "\" routes by rate, and works beside the same neighbours"));
    }
    for (InterfaceConfig each : status.config().interfaces()) {
      examine(each);
    }
    status.router().links().forEach(this::examine);
    findings.addAll(new CableChecks(status).findings());
    findings.addAll(new ReferenceCheck(status.node().reference()).findings());
    status.complaints().stream()
        .filter(complaint -> isRecent(complaint.nanos()))
        .forEach(complaint -> problem(complaint.problem(), complaint.cure()));
    if (!disagreements.isEmpty()) {
      findings.add(
          new Finding(
              disagreements.containsValue("missing") ? Severity.PROBLEM : Severity.NOTE,
              "the kernel does not use "
                  + disagreements.size()
                  + " of the routes, such as "
                  + disagreements.keySet().iterator().next(),
              "olsrctl routes marks them; look for a route of the host's own, or a refusal in the log"));
    }
    return findings;
  }

  private void examine(InterfaceConfig each) throws IOException {
    String name = each.name();
    Binding binding = status.bindings().get(name);
    if (binding == null && InterfacePatterns.isPattern(InterfacePatterns.blockName(each))) {
      // Such interfaces are meant to come and go.
      findings.add(
          new Finding(
              status.bindings().isEmpty() ? Severity.PROBLEM : Severity.NOTE,
              InterfacePatterns.isPattern(name)
                  ? "no interface matches " + name
                  : name + " is down or without an " + status.config().family() + " address",
              "it is served as soon as it is up"));
      return;
    }
    if (binding == null) {
      problem(
          name + " is missing, down or without an " + status.config().family() + " address",
          "bring it up, or take it out of olsrd.conf");
      return;
    }
    Long heardNanos = status.node().heardNanos().get(name);
    if (heardNanos == null || !isRecent(heardNanos)) {
      int port = status.config().get(Global.OLSR_PORT);
      problem(
          name + ": nothing is heard on UDP port " + port,
          "check the firewall, the radio's channel and network name, and that a neighbour runs");
    }
    RadioLevel level = status.node().radios().get(name);
    RadioSettings.Steering steering = each.options().get(PerInterface.RATE_CONTROL);
    if (!status.config().usesSnr()
        || steering == RadioSettings.Steering.OFF
        || status.config().usesDlep(name)) {
      return;
    }
    if (level == RadioLevel.NONE
        && (binding.attachment().wireless() || each.options().isSet(PerInterface.RADIO_SOCKET))) {
      problem(
          name + ": the radio's hook does not answer, so links are rated by reception alone",
          "the log says why");
    } else if (level == RadioLevel.OBSERVING && steering == RadioSettings.Steering.AUTO) {
      findings.add(
          new Finding(
              Severity.NOTE,
              name + ": the rate module is not attached, so rates are observed but not pushed",
              "if the driver allows it, install jolsrd-rc-dkms and reboot; otherwise set RateControl \"observe\""));
    }
  }

  private void examine(LinkState link) {
    String prefix = link.interfaceName() + ": the link to " + link.remote();
    if (link.type() == Hello.LinkType.ASYM) {
      problem(
          prefix + " is one-way: this node hears it, but it does not hear this node",
          "check its firewall and keys, and this node's transmit power");
    } else if (link.type() == Hello.LinkType.SYM && link.cost() >= Metric.INFINITE_COST) {
      findings.add(
          new Finding(
              Severity.NOTE,
              prefix + " is too poor for routes",
              "see LQ and NLQ in olsrctl links, and LinkQualityMult at both ends"));
    }
  }

  private boolean isRecent(long nanos) {
    return status.router().nowNanos() - nanos < RECENT_NANOS;
  }

  private void problem(String problem, String cure) {
    findings.add(new Finding(Severity.PROBLEM, problem, cure));
  }
}
