package org.jolsrd.sensing;

import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.util.ArrayList;
import java.util.List;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.jolsrd.olsr.net.Address;

/** An interface's shared secrets. They can be used, but not read or printed. */
public final class Keys {
  public static final int MAX_KEYS = 4;

  private static final String ALGORITHM = "HmacSHA256";

  private final List<Mac> macs = new ArrayList<>();

  public Keys(List<byte[]> secrets) {
    try {
      for (byte[] secret : secrets) {
        Mac mac = Mac.getInstance(ALGORITHM);
        mac.init(new SecretKeySpec(secret, ALGORITHM));
        macs.add(mac);
      }
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("this Java runtime has no " + ALGORITHM, e);
    }
  }

  int count() {
    return macs.size();
  }

  /** One code for each key. */
  List<byte[]> sign(Address source, ByteBuffer bytes) {
    List<byte[]> codes = new ArrayList<>();
    for (Mac mac : macs) {
      mac.update(source.toBytes());
      mac.update(bytes.duplicate());
      codes.add(mac.doFinal());
    }
    return codes;
  }
}
