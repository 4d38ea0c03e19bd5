package io.github.ndarrayspark.integration.fuzz;

import io.github.ndarrayspark.format.internal.codec.Codec;
import io.github.ndarrayspark.format.internal.encoding.EncodedArray;
import io.github.ndarrayspark.format.internal.encoding.MalformedDataException;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.format.internal.vector.Vectors;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Decodes any bytes as a tile's column. Two leading bytes choose the type and the length. */
public final class TileFuzzer {
  private static final List<DType> TYPES =
      List.of(
          DType.BOOL,
          DType.INT8,
          DType.INT32,
          DType.INT64,
          DType.FLOAT32,
          DType.FLOAT64,
          DType.STRING,
          DType.decimal(30, 2),
          DType.listOf(DType.FLOAT64),
          DType.listOf(DType.listOf(DType.INT32)));
  private static final List<Integer> LENGTHS = List.of(1, 7, 64, 1100);

  private TileFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) {
    if (input.length < 2) {
      return;
    }
    DType type = TYPES.get(Math.floorMod(input[0], TYPES.size()));
    int length = LENGTHS.get(Math.floorMod(input[1], LENGTHS.size()));
    List<Consumer<EncodedArray>> uses = new ArrayList<>();
    uses.add(tile -> touch(tile.canonical(), length));
    uses.add(tile -> touch(tile.slice(length / 2, length), length - length / 2));
    uses.add(tile -> touch(tile.take(new int[] {length - 1}), 1));
    uses.add(EncodedArray::statistics);
    if (type.rank() > 0) {
      uses.add(tile -> touch(tile.levels(1), length));
    } else if (type.isInteger() || type.isFloating()) {
      uses.addAll(List.of(EncodedArray::min, EncodedArray::max, EncodedArray::sum));
    }
    for (Consumer<EncodedArray> use : uses) {
      try {
        use.accept(Codec.view(input, 2, input.length - 2, type, length));
      } catch (MalformedDataException expected) {
        // The one way in which a tile may be refused.
      }
    }
  }

  /** Real encodings of constant, rising, repetitive and random values. */
  static List<byte[]> seeds() {
    Random random = new Random(1);
    List<IntUnaryOperator> patterns =
        List.of(
            i -> 5,
            i -> 3 * i,
            i -> i / 20,
            i -> random.nextInt(4) * 1001,
            i -> 9 * i + random.nextInt(5),
            i -> random.nextInt());
    List<byte[]> seeds = new ArrayList<>();
    for (int type = 0; type < TYPES.size(); type++) {
      for (int length = 1; length < LENGTHS.size(); length++) {
        for (IntUnaryOperator pattern : patterns) {
          List<Object> values = new ArrayList<>();
          for (int i = 0; i < LENGTHS.get(length); i++) {
            values.add(
                length == 2 && i % 9 == 0 ? null : value(TYPES.get(type), pattern.applyAsInt(i)));
          }
          int[] shape = length == 3 ? new int[] {22, 50} : null;
          byte[] encoded = Codec.encode(Vectors.of(TYPES.get(type), values), shape);
          seeds.add(
              ByteBuffer.allocate(2 + encoded.length)
                  .put((byte) type)
                  .put((byte) length)
                  .put(encoded)
                  .array());
        }
      }
    }
    return seeds;
  }

  private static Object value(DType type, int number) {
    return switch (type.kind()) {
      case BOOL -> number % 2 == 0;
      case INT8 -> (int) (byte) number;
      case INT32 -> number;
      case INT64 -> (long) number;
      case FLOAT32 -> number / 100f;
      case FLOAT64 -> number / 100d;
      case DECIMAL -> BigInteger.valueOf(number).toByteArray();
      case LIST -> Collections.nCopies(number & 3, value(type.element(), number));
      default -> "value " + number;
    };
  }

  /** A vector that the decoder hands out must be safe to use. */
  private static void touch(Vector vector, int length) {
    if (vector.length() != length) {
      throw new AssertionError(vector.length() + " values, not " + length);
    }
    if (vector.byteSize() < 1 << 20) {
      IntStream.range(0, length).forEach(vector::get);
    }
  }
}
