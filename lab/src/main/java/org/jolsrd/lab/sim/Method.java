package org.jolsrd.lab.sim;

import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import org.jolsrd.lab.baseline.RateControl;
import org.jolsrd.lab.baseline.SampleRate;
import org.jolsrd.lab.radio.Channel;
import org.jolsrd.lqe.Remedy;
import org.jolsrd.rate.RadioSettings;
import org.jspecify.annotations.Nullable;

/**
 * One way to run a mesh.
 *
 * @param global lines of olsrd.conf
 * @param driver the radio's own rate control, or null if the daemon pushes rates
 * @param reportsDriver whether the daemon is told the driver's rate, which makes its metric ETT
 */
public record Method(
    String name,
    String global,
    String perInterface,
    UnaryOperator<RadioSettings> variant,
    @Nullable BiFunction<Channel, RandomGenerator, RateControl> driver,
    boolean reportsDriver) {
  public static Method jolsrd(String name, String global, String perInterface) {
    return new Method(name, global, perInterface, UnaryOperator.identity(), null, false);
  }

  public static Method withRemedies(String name, Set<Remedy> remedies) {
    return new Method(name, "", "", settings -> settings.withRemedies(remedies), null, false);
  }

  public static Method driver(
      String name, BiFunction<Channel, RandomGenerator, RateControl> driver) {
    return new Method(name, "", "", UnaryOperator.identity(), driver, false);
  }

  public static Method overSampleRate(String name, String global, boolean reportsDriver) {
    return new Method(
        name,
        global,
        "",
        UnaryOperator.identity(),
        (channel, random) -> new SampleRate(random),
        reportsDriver);
  }
}
