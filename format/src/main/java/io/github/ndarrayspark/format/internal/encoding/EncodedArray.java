package io.github.ndarrayspark.format.internal.encoding;

import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Bits;
import io.github.ndarrayspark.format.internal.vector.ListVector;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.format.internal.vector.VectorBuilder;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** A lazy view of encoded values. Any method may throw {@link MalformedDataException}. */
public final class EncodedArray {
  private final ByteBuffer bytes;
  private final DType type;
  private final int length;

  EncodedArray(ByteBuffer bytes, DType type, int length) {
    this.bytes = bytes;
    this.type = type;
    this.length = length;
  }

  public DType type() {
    return type;
  }

  public int length() {
    return length;
  }

  /** All values, in arrays of their own. */
  public Vector canonical() {
    try {
      return Codec.read(bytes.duplicate().order(ByteOrder.LITTLE_ENDIAN), type, length);
    } catch (RuntimeException e) {
      throw new MalformedDataException("a tile ends early", e);
    }
  }

  /** All values, valid only until the next call with the same scratch. */
  public Vector canonical(Scratch scratch) {
    return canonical();
  }

  public Vector slice(int from, int to) {
    return canonical().slice(from, to);
  }

  public Vector take(int[] positions) {
    return canonical().take(positions);
  }

  /** The values whose bit is set. */
  public Vector filter(long[] mask) {
    return take(Bits.positions(mask, length));
  }

  /** The least value that is not null, boxed as by {@link Vector#get}; or null. */
  public Object min() {
    return statistics().min();
  }

  /** The greatest value that is not null, where NaN is greatest; or null. */
  public Object max() {
    return statistics().max();
  }

  /**
   * The sum of the values that are not null, or null if there are none: a Double for floats, an
   * exact BigInteger for integers and for the unscaled values of decimals.
   */
  public Number sum() {
    Vector vector = canonical();
    BigInteger exact = BigInteger.ZERO;
    double sum = 0;
    for (int i = 0; i < length; i++) {
      if (vector.get(i) instanceof Number number) {
        exact = exact.add(BigInteger.valueOf(number.longValue()));
        sum += number.doubleValue();
      }
    }
    return vector.nullCount() == length ? null : type.isFloating() ? (Number) sum : exact;
  }

  public Statistics statistics() {
    return Statistics.of(canonical());
  }

  /** The lists, each cut to its first {@code count} items. */
  public ListVector levels(int count) {
    ListVector lists = (ListVector) canonical();
    VectorBuilder cut = new VectorBuilder(type, length);
    for (int i = 0; i < length; i++) {
      int from = lists.offsets()[i];
      if (lists.isNull(i)) {
        cut.addNull();
      } else {
        int size = Math.min(count, lists.offsets()[i + 1] - from);
        cut.elements().addRange(lists.elements(), from, from + size);
        cut.endList();
      }
    }
    return (ListVector) cut.build();
  }

  /** The cascade of encodings, as short text. */
  public String describe() {
    return "plain";
  }
}
