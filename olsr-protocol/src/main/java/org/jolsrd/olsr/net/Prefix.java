package org.jolsrd.olsr.net;

import static com.google.common.base.Preconditions.checkArgument;

import org.jspecify.annotations.Nullable;

/** A network: an address without host bits, and a length. */
public record Prefix(Address address, int length) implements Comparable<Prefix> {
  public Prefix {
    checkArgument(
        length >= 0 && length <= address.family().bits(),
        "an %s prefix cannot be %s bits long",
        address.family(),
        length);
    Address network = address.truncate(length);
    checkArgument(
        network.equals(address),
        "%s/%s has host bits set; the network is %s/%s",
        address,
        length,
        network,
        length);
  }

  public static Prefix host(Address address) {
    return new Prefix(address, address.family().bits());
  }

  /** The destination of a default route. */
  public static Prefix all(Family family) {
    return new Prefix(Address.unspecified(family), 0);
  }

  /** Parses {@code address/length}, or a bare address as a host. */
  public static Prefix parse(String text) {
    int slash = text.indexOf('/');
    if (slash < 0) {
      return host(Address.parse(text));
    }
    String length = text.substring(slash + 1);
    checkArgument(length.matches("\\d{1,3}"), "'%s' is not a prefix length", length);
    return new Prefix(Address.parse(text.substring(0, slash)), Integer.parseInt(length));
  }

  public boolean isHost() {
    return length == address.family().bits();
  }

  public boolean contains(Address other) {
    return address.family() == other.family() && address.commonBits(other) >= length;
  }

  @Override
  public int compareTo(Prefix other) {
    int order = address.compareTo(other.address);
    return order != 0 ? order : Integer.compare(length, other.length);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Prefix that && length == that.length && address.equals(that.address);
  }

  @Override
  public int hashCode() {
    return address.hashCode() + length;
  }

  @Override
  public String toString() {
    return address + "/" + length;
  }
}
