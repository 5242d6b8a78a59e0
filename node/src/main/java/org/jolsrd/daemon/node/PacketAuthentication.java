package org.jolsrd.daemon.node;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.security.SecureRandom;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.jolsrd.olsr.MeshInterface;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.sensing.Authenticator;
import org.jolsrd.sensing.Authenticator.Verdict;
import org.jolsrd.sensing.Keys;
import org.jspecify.annotations.Nullable;

/** Seals the packets that leave by the interfaces with keys, and checks those that come in. */
final class PacketAuthentication {
  private final Map<String, Authenticator> authenticators = new HashMap<>();

  private final Map<Verdict, Long> verdicts = new EnumMap<>(Verdict.class);
  private Map<String, Keys> keys = Map.of();
  private Supplier<RandomGenerator> secrets = SecureRandom::new;

  PacketAuthentication() {
    Stream.of(Verdict.values()).forEach(verdict -> verdicts.put(verdict, 0L));
  }

  void setKeys(Map<String, Keys> newKeys, Supplier<RandomGenerator> generators) {
    keys = newKeys;
    secrets = generators;
    authenticators.keySet().retainAll(keys.keySet());
    authenticators.forEach(
        (name, authenticator) -> authenticator.setKeys(requireNonNull(keys.get(name))));
  }

  int overheadBytes(String interfaceName, Family family) {
    return keys.containsKey(interfaceName) ? Authenticator.overheadBytes(family) : 0;
  }

  List<ByteBuffer> seal(MeshInterface via, ByteBuffer packet) {
    Authenticator authenticator = authenticator(via);
    return authenticator == null ? List.of(packet) : authenticator.sealAll(packet);
  }

  /** Null where the interface has no keys. */
  @Nullable Verdict check(long nowNanos, MeshInterface via, Address source, ByteBuffer packet) {
    Authenticator authenticator = authenticator(via);
    if (authenticator == null) {
      return null;
    }
    Verdict verdict = authenticator.check(nowNanos, source, packet);
    verdicts.merge(verdict, 1L, Long::sum);
    return verdict;
  }

  boolean wantsToSend(MeshInterface via) {
    Authenticator authenticator = authenticator(via);
    return authenticator != null && authenticator.wantsToSend();
  }

  boolean isDeaf(MeshInterface via, Address source) {
    Authenticator authenticator = authenticator(via);
    return authenticator != null && authenticator.isDeaf(source);
  }

  Map<Verdict, Long> verdicts() {
    return Collections.unmodifiableMap(new EnumMap<>(verdicts));
  }

  private @Nullable Authenticator authenticator(MeshInterface via) {
    Keys own = keys.get(via.name());
    if (own == null) {
      return null;
    }
    Authenticator authenticator = authenticators.get(via.name());
    if (authenticator == null || !authenticator.address().equals(via.address())) {
      authenticator = new Authenticator(via.address(), own, secrets.get());
      authenticators.put(via.name(), authenticator);
    }
    return authenticator;
  }
}
