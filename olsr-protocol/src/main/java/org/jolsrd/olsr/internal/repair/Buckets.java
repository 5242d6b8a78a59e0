package org.jolsrd.olsr.internal.repair;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jolsrd.olsr.internal.topology.RecordStore;
import org.jolsrd.olsr.internal.topology.Span;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.wire.MalformedException;

/** Opens an exchange with one neighbour: the low 16 bits of the digest of each equal span. */
record Buckets(Address to, List<Integer> digests) {
  static final int TYPE = 225;

  /** As many as make this message and the inventory that answers it about the same size. */
  static Buckets of(Address to, RecordStore store, int maxBodyBytes) {
    int bits = 1;
    while (bits < RecordStore.MAX_BUCKET_BITS
        && 1 << (2 * bits) < 4 * store.size()
        && to.family().bytes() + (Character.BYTES << (bits + 1)) <= maxBodyBytes) {
      bits++;
    }
    return new Buckets(
        to, Arrays.stream(store.buckets(bits)).mapToObj(sum -> sum & 0xFFFF).toList());
  }

  static Buckets decode(Family family, ByteBuffer in) throws MalformedException {
    Address to = Address.read(family, in);
    int count = in.remaining() / Character.BYTES;
    if (Integer.bitCount(count) != 1 || count > 1 << RecordStore.MAX_BUCKET_BITS) {
      throw new MalformedException(count + " buckets");
    }
    return new Buckets(
        to, IntStream.range(0, count).mapToObj(unused -> (int) in.getChar()).toList());
  }

  ByteBuffer encode() {
    ByteBuffer out = ByteBuffer.allocate(to.family().bytes() + digests.size() * Character.BYTES);
    to.write(out);
    digests.forEach(digest -> out.putChar((char) digest.intValue()));
    return out.flip();
  }

  /** Where a store differs, with adjoining buckets joined. */
  List<Span> differences(RecordStore store) {
    int bits = Integer.numberOfTrailingZeros(digests.size());
    int[] own = store.buckets(bits);
    List<Span> spans = new ArrayList<>();
    for (int i = 0; i < own.length; i++) {
      if ((own[i] & 0xFFFF) != digests.get(i)) {
        Span span = Span.ofBucket(bits, i);
        boolean adjoins =
            !spans.isEmpty() && spans.get(spans.size() - 1).last() + 1 == span.first();
        spans.add(adjoins ? new Span(spans.remove(spans.size() - 1).first(), span.last()) : span);
      }
    }
    return spans;
  }
}
