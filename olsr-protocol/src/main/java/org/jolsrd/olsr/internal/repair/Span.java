package org.jolsrd.olsr.internal.repair;

/** A range of slots' positions, with both its ends. */
record Span(int first, int last) {
  static Span ofBucket(int bits, int bucket) {
    int width = Slot.POSITIONS >> bits;
    return new Span(bucket * width, (bucket + 1) * width - 1);
  }
}
