package org.jolsrd.olsr.wire;

import java.nio.ByteBuffer;
import java.util.List;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;

/** The body of a MID message: the originator's other addresses (RFC 3626, section 5.1). */
public record Mid(List<Address> aliases) {
  public static Mid decode(Family family, ByteBuffer body) throws MalformedException {
    return new Mid(
        Bodies.readAll("a MID", body.duplicate(), family.bytes(), in -> Address.read(family, in)));
  }

  public List<ByteBuffer> encode(Family family, int maxBodyBytes) {
    return Bodies.writeAll(aliases, family.bytes(), maxBodyBytes, Address::write);
  }
}
