package io.github.ndarrayspark.format.internal.codec;

import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.encoding.EncodedArray;
import io.github.ndarrayspark.format.internal.encoding.Hints;
import io.github.ndarrayspark.format.internal.encoding.Lattice;
import io.github.ndarrayspark.format.internal.encoding.Lists;
import io.github.ndarrayspark.format.internal.encoding.Loader;
import io.github.ndarrayspark.format.internal.encoding.Node;
import io.github.ndarrayspark.format.internal.encoding.NodeReader;
import io.github.ndarrayspark.format.internal.encoding.Words;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/** Turns vectors into bytes and back. The bytes hold neither the type nor the length. */
public final class Codec {
  /**
   * A few bytes can stand for a great many list items or string bytes. So that damage cannot make a
   * reader allocate without bound, a volume beyond this must be backed by stored bytes.
   */
  private static final int FREE_VOLUME = 1 << 23;

  private static final int VOLUME_PER_BYTE = 1024;

  /** Fewer values save too little to be worth a format feature. */
  private static final int LEAST_GRID_VALUES = 2048;

  private static final int LAST_ID_OF_FORMAT_1 = 20;

  private Codec() {}

  /** The bytes of a tile's attribute, and whether they hold an encoding that format 1 lacks. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared by equals.
  public record Encoded(byte[] bytes, boolean hasGridEncodings) {}

  /**
   * Encodes for storage, with a cascade of format 1 chosen for these values.
   *
   * @param shape the row-major shape of a full tile, or null
   */
  public static byte[] encode(Vector vector, int[] shape) {
    return encode(vector, shape, new Hints(Cascade::encode, shape)).bytes();
  }

  /**
   * As {@link #encode(Vector, int[])}, but choosing among all encodings.
   *
   * @param lattices what the values of a packed or rounded attribute are likely to lie on
   */
  public static Encoded encodeTile(Vector vector, int[] shape, List<Lattice> lattices) {
    Hints hints = new Hints(Cascade::encode, shape);
    return encode(
        vector,
        shape,
        vector.length() < LEAST_GRID_VALUES ? hints : hints.withGridEncodings(lattices));
  }

  private static Encoded encode(Vector vector, int[] shape, Hints hints) {
    if (shape != null
        && IntStream.of(shape).asLongStream().reduce(1, Math::multiplyExact) != vector.length()) {
      throw new IllegalArgumentException(
          "Shape %s does not hold %d values".formatted(Arrays.toString(shape), vector.length()));
    }
    Node root = Cascade.encode(vector, hints);
    byte[] bytes = finish(vector, root);
    // Parsing is cheap, and what a reader would refuse must never be stored.
    view(bytes, 0, bytes.length, vector.type(), vector.length());
    return new Encoded(bytes, root.highestId() > LAST_ID_OF_FORMAT_1);
  }

  /** Encodes at nearly the speed of a copy, for values that are soon decoded again. */
  public static byte[] encodeFast(Vector vector) {
    return finish(vector, Cascade.plain(vector));
  }

  /**
   * A view of encoded bytes, which must not change while it is in use.
   *
   * @throws MalformedDataException if their structure is not that of such values
   */
  public static EncodedArray view(byte[] bytes, int offset, int size, DType type, int length) {
    return view(bytes, offset, size, type, length, Loader.NONE);
  }

  /** A view of bytes that are loaded as they are needed, for one thread. */
  public static EncodedArray view(
      byte[] bytes, int offset, int size, DType type, int length, Loader loader) {
    Objects.checkFromIndexSize(offset, size, bytes.length);
    NodeReader.check(length >= 0, "the number of values is negative");
    NodeReader in = new NodeReader(bytes, offset, size, loader);
    int volume = hasVolume(type) ? in.count("the volume", 0, Integer.MAX_VALUE - 8) : 0;
    NodeReader.check(size >= minimumSize(volume), "the volume is too great for the stored bytes");
    EncodedArray array = in.root(type, length, volume);
    NodeReader.check(
        in.remaining() == 0 || size == minimumSize(volume), "bytes follow the encoded values");
    return array;
  }

  static byte[] finish(Vector vector, Node root) {
    if (!hasVolume(vector.type())) {
      return root.toBytes();
    }
    long volume = Lists.volume(vector);
    if (volume > Integer.MAX_VALUE - 8) {
      throw new ArrayException(
          ArrayException.Code.LIMIT_EXCEEDED,
          "One tile of a column holds over 2 billion items. Lower the cell capacity.");
    }
    Node whole = new Node().varint(volume).child(root);
    whole.reserve(Math.max(0, minimumSize((int) volume) - whole.size()));
    return whole.toBytes();
  }

  private static boolean hasVolume(DType type) {
    return !Words.isFixedWidth(type.physical());
  }

  private static int minimumSize(int volume) {
    return Math.max(0, volume - FREE_VOLUME) / VOLUME_PER_BYTE;
  }
}
