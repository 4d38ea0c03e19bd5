package io.github.ndarrayspark.engine.internal.sorted.column;

import io.github.ndarrayspark.format.internal.vector.Bits;
import java.util.Arrays;

/** A set of positions that is nearly always empty, and then costs nothing. */
public final class RarePositions {
  private final int capacity;
  private long[] words;
  private boolean any;

  RarePositions(int capacity) {
    this.capacity = capacity;
  }

  /** False only if no position is marked. */
  public boolean mayHaveAny() {
    return any;
  }

  public boolean get(int position) {
    return any && Bits.get(words, position);
  }

  /** The marks of 64 positions. */
  public long word(int index) {
    return any ? words[index] : 0;
  }

  public void clear() {
    if (any) {
      Arrays.fill(words, 0);
      any = false;
    }
  }

  public void set(int position) {
    Bits.set(open(), position);
  }

  public void setRange(int from, int to) {
    if (from < to) {
      Bits.setRange(open(), from, to);
    }
  }

  public void setWord(int index, long bits) {
    if (bits != 0) {
      open()[index] |= bits;
    }
  }

  /** Adds the first {@code count} positions of another set, moved up by {@code at}. */
  public void add(RarePositions other, int count, int at) {
    if (other.any) {
      add(other.words, 0, 0, count, at);
    }
  }

  /** Adds the clear bits of a range of a validity, moved to {@code at}. Null has none. */
  public void addMissing(long[] validity, int from, int count, int at) {
    if (validity != null) {
      add(validity, -1, from, count, at);
    }
  }

  /** A new bitmap of the positions below {@code count} that are not marked; null if none is. */
  public long[] validity(int count) {
    if (!any || Bits.count(words, count) == 0) {
      return null;
    }
    return Bits.andNot(Bits.all(count), words);
  }

  private void add(long[] source, long flip, int from, int count, int at) {
    for (int done = 0; done < count; ) {
      int read = from + done;
      int write = at + done;
      int step = Math.min(count - done, Long.SIZE - Math.max(read & 63, write & 63));
      long bits = ((source[read >>> 6] ^ flip) >>> read) & (-1L >>> -step);
      setWord(write >>> 6, bits << write);
      done += step;
    }
  }

  private long[] open() {
    if (words == null) {
      words = Bits.none(capacity);
    }
    any = true;
    return words;
  }
}
