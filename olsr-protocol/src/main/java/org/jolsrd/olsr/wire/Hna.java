package org.jolsrd.olsr.wire;

import java.nio.ByteBuffer;
import java.util.List;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.net.Prefix;
import org.jspecify.annotations.Nullable;

/** The body of an HNA message: networks behind the originator (RFC 3626, section 12.1). */
public record Hna(List<Entry> entries) {
  /** An address and a netmask, in IPv6 too. */
  public record Entry(Address address, Address mask) {
    public static Entry of(Prefix network) {
      return new Entry(
          network.address(), Address.mask(network.address().family(), network.length()));
    }

    /**
     * The network, or null if it has host bits or a broken mask. The mask ends with its first byte
     * that is not FF, because SmartGateway keeps data behind that.
     */
    public @Nullable Prefix network() {
      Family family = mask.family();
      int length = mask.commonBits(Address.mask(family, family.bits()));
      boolean contiguous = mask.truncate(length / 8 * 8 + 8).equals(Address.mask(family, length));
      return contiguous && address.truncate(length).equals(address)
          ? new Prefix(address, length)
          : null;
    }
  }

  public static Hna decode(Family family, ByteBuffer body) throws MalformedException {
    return new Hna(
        Bodies.readAll(
            "an HNA",
            body.duplicate(),
            2 * family.bytes(),
            in -> new Entry(Address.read(family, in), Address.read(family, in))));
  }

  public List<ByteBuffer> encode(Family family, int maxBodyBytes) {
    return Bodies.writeAll(
        entries,
        2 * family.bytes(),
        maxBodyBytes,
        (entry, out) -> {
          entry.address.write(out);
          entry.mask.write(out);
        });
  }
}
