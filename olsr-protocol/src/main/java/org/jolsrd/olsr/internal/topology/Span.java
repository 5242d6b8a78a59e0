package org.jolsrd.olsr.internal.topology;

/** A range of slots' positions, with both its ends. */
public record Span(int first, int last) {
  public static Span ofBucket(int bits, int bucket) {
    int width = Slot.POSITIONS >> bits;
    return new Span(bucket * width, (bucket + 1) * width - 1);
  }
}
