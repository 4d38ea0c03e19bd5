package io.github.ndarrayspark.format.internal.tile;

import java.util.Arrays;

/** Numbers distinct tuples of longs from 0, in order of first appearance. */
public final class TupleIds {
  private final int width;
  private long[] tuples;

  /** Open addressing; each slot holds an id plus one. */
  private int[] slots = new int[64];

  private int size;

  public TupleIds(int width) {
    this.width = width;
    this.tuples = new long[32 * width];
  }

  public int size() {
    return size;
  }

  public long get(int id, int part) {
    return tuples[id * width + part];
  }

  /** The tuple's number, or -1 if it has none. */
  public int find(long[] tuple) {
    return slots[slotOf(tuple, 0)] - 1;
  }

  public int idOf(long[] tuple) {
    int slot = slotOf(tuple, 0);
    if (slots[slot] != 0) {
      return slots[slot] - 1;
    }
    System.arraycopy(tuple, 0, tuples, size * width, width);
    slots[slot] = ++size;
    if (size * 2 == slots.length) {
      tuples = Arrays.copyOf(tuples, Math.multiplyExact(slots.length, width));
      slots = new int[slots.length * 2];
      for (int id = 0; id < size; id++) {
        slots[slotOf(tuples, id * width)] = id + 1;
      }
    }
    return size - 1;
  }

  private int slotOf(long[] source, int from) {
    long hash = 0;
    for (int part = 0; part < width; part++) {
      hash = (hash ^ source[from + part]) * 0x9E3779B97F4A7C15L;
      hash ^= hash >>> 32;
    }
    int slot = (int) hash & (slots.length - 1);
    while (slots[slot] != 0 && !matches(slots[slot] - 1, source, from)) {
      slot = (slot + 1) & (slots.length - 1);
    }
    return slot;
  }

  private boolean matches(int id, long[] source, int from) {
    for (int part = 0; part < width; part++) {
      if (tuples[id * width + part] != source[from + part]) {
        return false;
      }
    }
    return true;
  }
}
