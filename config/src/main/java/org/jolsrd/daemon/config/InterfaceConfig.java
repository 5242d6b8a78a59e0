package org.jolsrd.daemon.config;

import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jolsrd.olsr.InterfaceSettings;
import org.jolsrd.olsr.InterfaceSettings.Mode;
import org.jolsrd.olsr.Timing;
import org.jolsrd.olsr.net.Address;

/**
 * One interface's part of the configuration, with InterfaceDefaults applied.
 *
 * @param multipliers LinkQualityMult by the neighbour's interface address
 */
public record InterfaceConfig(
    String name, Options options, Map<Address, Double> multipliers, double defaultMultiplier) {
  public double multiplier(Address neighbor) {
    return multipliers.getOrDefault(neighbor, defaultMultiplier);
  }

  /** Whether packets are taken that fail authentication. */
  public boolean isPermissive() {
    return options
        .find(PerInterface.AUTH_MODE)
        .equals(Optional.of(PerInterface.AuthMode.PERMISSIVE));
  }

  public Mode mode() {
    return namedMode().orElse(Mode.MESH);
  }

  Optional<Mode> namedMode() {
    return Stream.of(Mode.values())
        .filter(mode -> mode.name().equalsIgnoreCase(options.get(PerInterface.MODE)))
        .findAny();
  }

  public InterfaceSettings settings(boolean wireless) {
    return new InterfaceSettings(
        mode(),
        options.find(PerInterface.WEIGHT).orElse(wireless ? 1 : 0),
        timing(PerInterface.HELLO),
        timing(PerInterface.TC),
        timing(PerInterface.MID),
        timing(PerInterface.HNA));
  }

  private Timing timing(PerInterface.Pair pair) {
    return new Timing(
        Config.nanos(options.get(pair.interval())), Config.nanos(options.get(pair.validity())));
  }
}
