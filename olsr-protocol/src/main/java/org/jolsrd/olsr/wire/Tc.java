package org.jolsrd.olsr.wire;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;

/**
 * The body of a TC or LQ_TC (RFC 3626, section 9.1). olsrd uses the RFC's reserved field for two
 * borders: the range of addresses in which this message replaces edges of an older ANSN.
 */
public record Tc(int ansn, int lowerBorder, int upperBorder, List<Entry> entries) {
  /** The border that reaches the end of the address space. */
  public static final int OPEN = 0xFF;

  /** Both borders of a TC that names no range. */
  public static final int NO_BORDER = 0;

  private static final int HEADER_BYTES = 4;

  /** One neighbour, by its main address. The quality word is 0 in the RFC dialect. */
  public record Entry(Address address, int quality) {}

  public static Tc decode(Family family, Dialect dialect, ByteBuffer body)
      throws MalformedException {
    ByteBuffer in = body.duplicate();
    if (in.remaining() < HEADER_BYTES) {
      throw new MalformedException("a TC without a header");
    }
    return new Tc(
        in.getChar(),
        in.get() & 255,
        in.get() & 255,
        Bodies.readAll(
            "a TC",
            in,
            dialect.entryBytes(family),
            entry -> new Entry(Address.read(family, entry), dialect.readQuality(entry))));
  }

  public ByteBuffer encode(Family family, Dialect dialect) {
    ByteBuffer out =
        ByteBuffer.allocate(HEADER_BYTES + entries.size() * dialect.entryBytes(family));
    out.putShort((short) ansn).put((byte) lowerBorder).put((byte) upperBorder);
    for (Entry entry : entries) {
      entry.address.write(out);
      dialect.writeQuality(out, entry.quality);
    }
    return out.flip();
  }

  public boolean isWhole() {
    return lowerBorder == OPEN && upperBorder == OPEN;
  }

  public boolean hasBorders() {
    return isWhole() || (!entries.isEmpty() && isBorder(lowerBorder) && isBorder(upperBorder));
  }

  private boolean isBorder(int border) {
    return border == OPEN || (border >= 1 && border <= entries.get(0).address.family().bits());
  }

  /** Whether an address lies between the borders. */
  public boolean covers(Address address) {
    return hasBorders()
        && (lowerBorder == OPEN || !isBelow(address, entries.get(0).address, lowerBorder))
        && (upperBorder == OPEN
            || isBelow(address, entries.get(entries.size() - 1).address, upperBorder));
  }

  /** A border stands for the listed address with one bit set and the bits after it cleared. */
  private static boolean isBelow(Address address, Address listed, int border) {
    int kept = listed.family().bits() - border;
    int order = address.truncate(kept).compareTo(listed.truncate(kept));
    return order != 0 ? order < 0 : address.truncate(kept + 1).equals(address.truncate(kept));
  }

  /** This TC, whose entries are sorted, as fragments that fit. */
  public List<Tc> split(Family family, Dialect dialect, int maxBodyBytes) {
    List<List<Entry>> runs =
        Bodies.split(entries, dialect.entryBytes(family), maxBodyBytes - HEADER_BYTES);
    if (runs.size() <= 1) {
      return List.of(this);
    }
    // olsrd compares IPv4 borders in its host's byte order, so they only hold within one /24.
    // Elsewhere the last fragment alone clears what the others have not renewed.
    boolean ranged =
        isWhole()
            && (family == Family.IPV6
                || entries.get(0).address.commonBits(entries.get(entries.size() - 1).address)
                    >= 24);
    List<Tc> fragments = new ArrayList<>();
    int lower = OPEN;
    for (int i = 0; i < runs.size() - 1; i++) {
      List<Entry> run = runs.get(i);
      int upper =
          family.bits()
              - run.get(run.size() - 1).address.commonBits(runs.get(i + 1).get(0).address);
      fragments.add(
          ranged ? new Tc(ansn, lower, upper, run) : new Tc(ansn, NO_BORDER, NO_BORDER, run));
      lower = upper;
    }
    fragments.add(
        new Tc(ansn, ranged ? lower : lowerBorder, upperBorder, runs.get(runs.size() - 1)));
    return fragments;
  }
}
