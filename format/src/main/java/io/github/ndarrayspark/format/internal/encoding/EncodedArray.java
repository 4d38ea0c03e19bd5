package io.github.ndarrayspark.format.internal.encoding;

import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.type.Physical;
import io.github.ndarrayspark.format.internal.vector.Bits;
import io.github.ndarrayspark.format.internal.vector.IntVector;
import io.github.ndarrayspark.format.internal.vector.ListVector;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.format.internal.vector.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;

/**
 * A lazy view of encoded values, which threads may share. Its structure was checked when it was
 * made; any method that decodes may still throw {@link MalformedDataException}.
 */
public abstract class EncodedArray {
  private final String name;
  private final DType type;
  private final int length;
  private final List<EncodedArray> children;

  /** Children that are null or empty are left out. */
  protected EncodedArray(String name, DType type, int length, EncodedArray... children) {
    this.name = name;
    this.type = type;
    this.length = length;
    this.children = new ArrayList<>(children.length);
    for (EncodedArray child : children) {
      if (child != null && child.length > 0) {
        this.children.add(child);
      }
    }
  }

  public static EncodedArray empty(DType type) {
    return new EncodedArray("empty", type, 0) {
      @Override
      protected Vector decode(Selection selection, Scratch scratch) {
        throw new IndexOutOfBoundsException("An empty array has nothing to select");
      }
    };
  }

  /** Decodes a selection that is in bounds and not empty. The caller may overwrite the result. */
  protected abstract Vector decode(Selection selection, Scratch scratch);

  public final DType type() {
    return type;
  }

  public final int length() {
    return length;
  }

  /** All values, in arrays of their own. */
  public final Vector canonical() {
    return all(Scratch.NONE);
  }

  /** All values, valid only until the next call with the same scratch. */
  public final Vector canonical(Scratch scratch) {
    scratch.reclaim();
    return all(scratch);
  }

  public final Vector slice(int from, int to) {
    return slice(from, to, Scratch.NONE);
  }

  /** A range of values, valid only until the next call with the same scratch. */
  public final Vector slice(int from, int to, Scratch scratch) {
    Objects.checkFromToIndex(from, to, length);
    scratch.reclaim();
    return read(Selection.range(from, to), scratch);
  }

  /** The values at the given positions, which may repeat and come in any order. */
  public final Vector take(int[] positions) {
    return take(positions, Scratch.NONE);
  }

  /** Some values, valid only until the next call with the same scratch. */
  public final Vector take(int[] positions, Scratch scratch) {
    Selection selection = Selection.of(positions);
    Objects.checkFromToIndex(selection.from(), selection.to(), length);
    scratch.reclaim();
    return read(selection, scratch);
  }

  /** The values whose bit is set. */
  public final Vector filter(long[] mask) {
    return take(Bits.positions(mask, length));
  }

  /** A new bitmap of the values that pass. */
  public final long[] mask(Match match) {
    long[] mask = matches(match);
    return mask == null ? match.mask(canonical()) : mask;
  }

  /** As {@link #mask}; or null, having done little, if the encoded form is of no help. */
  public long[] matches(Match match) {
    return null;
  }

  /** The values that are not null, or null if all are. */
  public long[] validity() {
    return canonical().validity();
  }

  /**
   * All values as codes, valid as for {@link #canonical(Scratch)}; or null if they are not stored
   * so.
   */
  public Coded coded(Scratch scratch) {
    return null;
  }

  /** The least value that is not null, boxed as by {@link Vector#get}; or null. */
  public final Object min() {
    return length == 0 ? null : bound(-1);
  }

  /** The greatest value that is not null, where NaN is greatest; or null. */
  public final Object max() {
    return length == 0 ? null : bound(1);
  }

  /**
   * The sum of the numbers that are not null, or null if there are none: a Double for floats, an
   * exact BigInteger for integers and for the unscaled values of decimals.
   */
  public Number sum() {
    return Aggregates.sum(canonical(), null);
  }

  public Statistics statistics() {
    return Statistics.of(canonical());
  }

  /** The lists, each cut to its first {@code count} items. */
  public final ListVector levels(int count) {
    return levels(count, Scratch.NONE);
  }

  /** The cut lists, valid only until the next call with the same scratch. */
  public final ListVector levels(int count, Scratch scratch) {
    if (type.physical() != Physical.LIST || count < 0) {
      throw new IllegalArgumentException("Cannot read " + count + " levels of " + type);
    }
    scratch.reclaim();
    return firstLevels(count, scratch);
  }

  /**
   * The first {@code count} items of each list, level by level, if the lists are stored so and are
   * all of one size; otherwise null. Valid only until the next call with the same scratch.
   */
  public final Vector byLevel(int count, Scratch scratch) {
    scratch.reclaim();
    return storedLevels(count, scratch);
  }

  protected Vector storedLevels(int count, Scratch scratch) {
    return null;
  }

  /** The cascade of encodings, such as {@code alp(delta(sequence, bitpacked))}. */
  public final String describe() {
    return children.isEmpty()
        ? name
        : children.stream()
            .map(EncodedArray::describe)
            .collect(Collectors.joining(", ", name + "(", ")"));
  }

  /** The least value for a sign of -1, the greatest for 1. */
  public Object bound(int sign) {
    return Aggregates.bound(canonical(), sign);
  }

  public ListVector firstLevels(int count, Scratch scratch) {
    return Lists.cut((ListVector) all(scratch), count, scratch);
  }

  public final Vector read(Selection selection, Scratch scratch) {
    return selection.count() == 0 ? Vectors.nulls(type, 0) : decode(selection, scratch);
  }

  public final Vector all(Scratch scratch) {
    return read(Selection.range(0, length), scratch);
  }

  public final int[] ints(Selection selection, Scratch scratch) {
    return ((IntVector) read(selection, scratch)).values();
  }

  public final int[] ints(Scratch scratch) {
    return ((IntVector) all(scratch)).values();
  }
}
