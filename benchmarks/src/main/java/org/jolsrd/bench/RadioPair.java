package org.jolsrd.bench;

import static java.time.Duration.ofMinutes;

import java.io.IOException;
import java.util.List;
import org.jolsrd.lab.netns.EmulatedRadio;
import org.jolsrd.lab.netns.Host;
import org.jolsrd.lab.netns.Program;
import org.jolsrd.lab.netns.Segment;
import org.jolsrd.lab.netns.Testbed;
import org.jolsrd.lab.netns.Wait;
import org.jolsrd.rate.RadioLevel;

/** Two daemons on an emulated radio. Only one is told of its hook, to show what that costs. */
final class RadioPair implements AutoCloseable {
  private final Testbed testbed = new Testbed();
  final Program withRadio;
  final Program withoutRadio;

  /** Returns after 50 s in which each sends 50 full frames a second. */
  RadioPair() throws IOException {
    Segment air = testbed.segment();
    Host a = testbed.host("a");
    Host b = testbed.host("b");
    air.attach(a, "eth0", "10.0.0.1/24").attach(b, "eth0", "10.0.0.2/24");
    EmulatedRadio.start(air, List.of(a, b)).setSnr(a, b, 25);
    withRadio = a.startJolsrd("Interface \"eth0\" { " + EmulatedRadio.configLine(a) + " }");
    withoutRadio = Contender.JOLSRD.start(b);
    withRadio.awaitOutput(RadioLevel.PUSHING.description());
    Wait.until("a route", ofMinutes(1), () -> !Proc.gateways(a).isEmpty());
    a.run("ping", "-q", "-i0.02", "-s1400", "-w50", "10.0.0.2");
  }

  @Override
  public void close() {
    testbed.close();
  }
}
