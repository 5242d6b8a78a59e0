package org.jolsrd.daemon.status.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jolsrd.daemon.config.Policy;
import org.jolsrd.daemon.config.internal.AnnounceRule;
import org.jolsrd.daemon.config.internal.ReceiveRule;
import org.jolsrd.daemon.kernel.internal.AnnouncedRoutes;
import org.jolsrd.daemon.kernel.internal.PolicyState;
import org.jolsrd.daemon.kernel.internal.PolicyState.Uplink;
import org.jolsrd.daemon.status.Status;
import org.jolsrd.daemon.status.internal.Doctor.Finding;
import org.jolsrd.daemon.status.internal.Doctor.Severity;
import org.jolsrd.daemon.util.Json;
import org.jolsrd.daemon.util.Text;
import org.jolsrd.olsr.RouterSnapshot.Announced;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.net.Prefix;

/** What each rule of policy does at present, for olsrctl policy and for the doctor. */
record PolicyView(Status status, PolicyState state) {
  /** The keys are part of the public interface. */
  void write(Json json) {
    List<AnnounceRule> announcing = status.config().get(Policy.FROM_KERNEL);
    List<ReceiveRule> filter = status.config().get(Policy.FILTER);
    List<List<Announced<Prefix>>> matches = matches(filter);
    json.object(
        () -> {
          json.name("from_kernel")
              .objects(
                  announcing,
                  rule ->
                      json.put("rule", rule.toString())
                          .name("networks")
                          .array(chosenBy(rule), json::value));
          json.put("held_back", state.export().heldBack())
              .name("filter")
              .objects(
                  IntStream.range(0, filter.size()).boxed().toList(),
                  index ->
                      json.put("rule", filter.get(index).toString())
                          .name("networks")
                          .objects(
                              matches.get(index),
                              each ->
                                  json.put("network", each.item())
                                      .put("originator", each.originator())));
          json.name("dyn_gw")
              .objects(
                  state.uplinks(),
                  uplink ->
                      json.put("network", uplink.network())
                          .put("state", Text.lower(uplink.verdict()))
                          .put(
                              "table",
                              uplink.table() == 0 ? null : Integer.toUnsignedLong(uplink.table())));
        });
  }

  private List<Prefix> chosenBy(AnnounceRule rule) {
    return state.export().networks().entrySet().stream()
        .filter(each -> each.getValue().equals(rule))
        .map(Map.Entry::getKey)
        .sorted()
        .toList();
  }

  /** For each rule, the received networks that it decides. */
  private List<List<Announced<Prefix>>> matches(List<ReceiveRule> filter) {
    List<List<Announced<Prefix>>> matches = new ArrayList<>();
    filter.forEach(unused -> matches.add(new ArrayList<>()));
    for (Announced<Prefix> each : status.router().networks()) {
      int index = ReceiveRule.decisive(filter, each.originator(), each.item());
      if (index >= 0) {
        matches.get(index).add(each);
      }
    }
    matches.forEach(list -> list.sort(Comparator.comparing(Announced::item)));
    return matches;
  }

  List<Finding> findings() {
    List<Finding> findings = new ArrayList<>();
    if (state.export().heldBack() > 0) {
      findings.add(
          new Finding(
              Severity.PROBLEM,
              "HnaFromKernel chooses more routes than a node may announce, and "
                  + state.export().heldBack()
                  + " are left out",
              "narrow its rules or announce an aggregate; the limit is "
                  + AnnouncedRoutes.MAX_NETWORKS
                  + ", and less for a while after many were withdrawn"));
    }
    if (state.export().networks().isEmpty() && !status.config().get(Policy.FROM_KERNEL).isEmpty()) {
      findings.add(
          new Finding(
              Severity.NOTE,
              "HnaFromKernel finds no route to announce",
              "compare its table and protocol with: " + ip() + "route show table all"));
    }
    state.uplinks().forEach(uplink -> examine(uplink, findings));
    return findings;
  }

  private void examine(Uplink uplink, List<Finding> findings) {
    String prefix = "dyn_gw does not announce " + uplink.network() + ": ";
    String table = Integer.toUnsignedString(uplink.table());
    switch (uplink.verdict()) {
      case ANNOUNCED -> {}
      case NO_ROUTE ->
          findings.add(
              new Finding(
                  Severity.NOTE,
                  prefix + "the host has no route of its own there",
                  "that is as it should be unless this node has an uplink"));
      case NO_RULE ->
          findings.add(
              new Finding(
                  Severity.PROBLEM,
                  prefix
                      + "table "
                      + table
                      + " has a route, but the policy rules take no packet from the mesh there",
                  "to share the uplink, run: "
                      + ip()
                      + "rule add iif INTERFACE lookup "
                      + table
                      + "; to keep it, take dyn_gw out"));
      case NO_ANSWER ->
          findings.add(
              new Finding(
                  Severity.NOTE,
                  prefix + "table " + table + " has a route, but no ping is answered",
                  "check the uplink; if only the mesh's packets use that table, give pingcmd an -I for it"));
    }
  }

  private String ip() {
    return status.config().family() == Family.IPV6 ? "ip -6 " : "ip ";
  }
}
