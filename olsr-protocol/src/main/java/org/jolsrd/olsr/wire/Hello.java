package org.jolsrd.olsr.wire;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;

/** The body of a HELLO or LQ_HELLO (RFC 3626, section 6.1). */
public record Hello(int htime, int willingness, List<Entry> entries) {
  public static final int WILL_NEVER = 0;
  public static final int WILL_ALWAYS = 7;

  private static final int HEADER_BYTES = 4;
  private static final int BLOCK_HEADER_BYTES = 4;
  private static final List<LinkType> LINK_TYPES = List.of(LinkType.values());
  private static final List<NeighborType> NEIGHBOR_TYPES = List.of(NeighborType.values());

  /** The state of a link, in wire order. */
  public enum LinkType {
    UNSPEC,
    ASYM,
    SYM,
    LOST
  }

  /** What the node at the other end is to the sender, in wire order. */
  public enum NeighborType {
    NOT,
    SYM,
    MPR
  }

  /** One neighbour interface. The quality word is 0 in the RFC dialect. */
  public record Entry(Address address, LinkType linkType, NeighborType neighborType, int quality) {
    public int linkCode() {
      return NEIGHBOR_TYPES.indexOf(neighborType) << 2 | LINK_TYPES.indexOf(linkType);
    }
  }

  public static Hello decode(Family family, Dialect dialect, ByteBuffer body)
      throws MalformedException {
    ByteBuffer in = body.duplicate();
    if (in.remaining() < HEADER_BYTES) {
      throw new MalformedException("a HELLO without a header");
    }
    int header = in.getInt();
    List<Entry> entries = new ArrayList<>();
    while (in.hasRemaining()) {
      int start = in.position();
      int size = in.remaining() < BLOCK_HEADER_BYTES ? 0 : in.getChar(start + 2);
      if (size < BLOCK_HEADER_BYTES || size > in.remaining()) {
        throw new MalformedException("a HELLO block of " + size + " bytes");
      }
      int linkCode = in.get(start) & 255;
      // Section 6.1.1: a block with an unknown code is passed over.
      if (linkCode >> 2 < NEIGHBOR_TYPES.size()) {
        LinkType linkType = LINK_TYPES.get(linkCode & 3);
        NeighborType neighborType = NEIGHBOR_TYPES.get(linkCode >> 2);
        entries.addAll(
            Bodies.readAll(
                "a HELLO block",
                in.slice(start + BLOCK_HEADER_BYTES, size - BLOCK_HEADER_BYTES),
                dialect.entryBytes(family),
                block ->
                    new Entry(
                        Address.read(family, block),
                        linkType,
                        neighborType,
                        dialect.readQuality(block))));
      }
      in.position(start + size);
    }
    return new Hello(header >> 8 & 255, header & 255, entries);
  }

  /** One complete HELLO, or several if the entries need them. Equal link codes should adjoin. */
  public List<ByteBuffer> encode(Family family, Dialect dialect, int maxBodyBytes) {
    int entryBytes = dialect.entryBytes(family);
    int capacity = Math.max(maxBodyBytes, HEADER_BYTES + BLOCK_HEADER_BYTES + entryBytes);
    List<ByteBuffer> bodies = new ArrayList<>();
    int next = 0;
    do {
      ByteBuffer out = ByteBuffer.allocate(capacity).putInt(htime << 8 | willingness);
      while (next < entries.size() && out.remaining() >= BLOCK_HEADER_BYTES + entryBytes) {
        int start = out.position();
        int linkCode = entries.get(next).linkCode();
        out.putInt(linkCode << 24);
        while (next < entries.size()
            && entries.get(next).linkCode() == linkCode
            && out.remaining() >= entryBytes) {
          Entry entry = entries.get(next++);
          entry.address.write(out);
          dialect.writeQuality(out, entry.quality);
        }
        out.putShort(start + 2, (short) (out.position() - start));
      }
      bodies.add(out.flip());
    } while (next < entries.size());
    return bodies;
  }
}
