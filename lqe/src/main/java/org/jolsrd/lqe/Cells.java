package org.jolsrd.lqe;

import java.util.Arrays;

/** The taught cells of a map, sorted by key. A link visits few of all its rates and SNRs. */
final class Cells {
  /** Every cell of a legacy link fits. Past it, the cell that rests on the fewest frames goes. */
  static final int MAX_CELLS = 960;

  private static final int STEP = 32;

  private int[] keys = new int[0];
  private float[] deliveries = new float[0];
  private float[] frames = new float[0];
  private int size;

  Cells copy() {
    Cells copy = new Cells();
    copy.keys = Arrays.copyOf(keys, size);
    copy.deliveries = Arrays.copyOf(deliveries, size);
    copy.frames = Arrays.copyOf(frames, size);
    copy.size = size;
    return copy;
  }

  int size() {
    return size;
  }

  /** Negative if the cell is untaught. */
  int find(int key) {
    return Arrays.binarySearch(keys, 0, size, key);
  }

  /** The place of the first cell with this key or a greater one. */
  int from(int key) {
    int index = find(key);
    return index < 0 ? -index - 1 : index;
  }

  int key(int index) {
    return keys[index];
  }

  double delivery(int index) {
    return deliveries[index];
  }

  double frames(int index) {
    return frames[index];
  }

  void put(int key, double delivery, double frameCount) {
    int index = find(key);
    if (index < 0) {
      makeRoom();
      index = -find(key) - 1;
      move(index, index + 1);
      keys[index] = key;
    }
    deliveries[index] = (float) delivery;
    frames[index] = (float) frameCount;
  }

  void remove(int key) {
    int index = find(key);
    if (index >= 0) {
      move(index + 1, index);
    }
  }

  private void makeRoom() {
    if (size == MAX_CELLS) {
      int least = 0;
      for (int i = 1; i < size; i++) {
        least = frames[i] < frames[least] ? i : least;
      }
      move(least + 1, least);
    } else if (size == keys.length) {
      keys = Arrays.copyOf(keys, size + STEP);
      deliveries = Arrays.copyOf(deliveries, size + STEP);
      frames = Arrays.copyOf(frames, size + STEP);
    }
  }

  /** Moves all cells from an index on. */
  private void move(int from, int to) {
    System.arraycopy(keys, from, keys, to, size - from);
    System.arraycopy(deliveries, from, deliveries, to, size - from);
    System.arraycopy(frames, from, frames, to, size - from);
    size += to - from;
  }
}
