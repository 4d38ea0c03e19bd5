package io.github.ndarrayspark.format.internal.encoding.repeats;

import java.util.Arrays;

/** Numbers distinct words in the order they are first seen, and counts them. */
public final class Tally {
  /** An open-addressed table of numbers plus one, at most a quarter full. */
  private int[] slots = new int[256];

  private long[] words = new long[64];
  private int[] counts = new int[64];
  private int size;

  /** Counts a word and returns its number. */
  public int add(long word) {
    int slot = slotOf(word);
    int number = slots[slot] - 1;
    if (number < 0) {
      number = size++;
      words[number] = word;
      slots[slot] = size;
      if (size == words.length) {
        grow();
      }
    }
    counts[number]++;
    return number;
  }

  /** The number of a word, or -1 if it was never added. */
  public int find(long word) {
    return slots[slotOf(word)] - 1;
  }

  public int size() {
    return size;
  }

  public long word(int number) {
    return words[number];
  }

  public int count(int number) {
    return counts[number];
  }

  private int slotOf(long word) {
    int mask = slots.length - 1;
    int slot =
        (int) (((word ^ (word >>> 32)) * 0x9E3779B97F4A7C15L) >>> Long.numberOfLeadingZeros(mask));
    while (slots[slot] != 0 && words[slots[slot] - 1] != word) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  private void grow() {
    words = Arrays.copyOf(words, 4 * size);
    counts = Arrays.copyOf(counts, words.length);
    slots = new int[4 * words.length];
    for (int number = 0; number < size; number++) {
      slots[slotOf(words[number])] = number + 1;
    }
  }
}
