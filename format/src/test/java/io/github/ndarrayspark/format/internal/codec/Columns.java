package io.github.ndarrayspark.format.internal.codec;

import io.github.ndarrayspark.format.internal.encoding.Scratch;
import io.github.ndarrayspark.format.internal.encoding.Words;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.type.Physical;
import io.github.ndarrayspark.format.internal.vector.Bits;
import io.github.ndarrayspark.format.internal.vector.ListVector;
import io.github.ndarrayspark.format.internal.vector.StructVector;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.format.internal.vector.VectorBuilder;
import java.math.BigInteger;
import java.util.List;
import java.util.Random;

/** Random vectors of every type, in the patterns that the encodings look for. */
final class Columns {
  static final List<DType> SCALARS =
      List.of(
          DType.BOOL,
          DType.INT32,
          DType.INT64,
          DType.DATE,
          DType.FLOAT32,
          DType.FLOAT64,
          DType.STRING,
          DType.decimal(38, 4));

  private static final int[] LENGTHS = {1, 2, 7, 63, 64, 65, 300, 1023, 1024, 1025, 2500, 5000};
  private static final long[] EDGES = {
    0,
    -1,
    1,
    Long.MIN_VALUE,
    Long.MAX_VALUE,
    Integer.MIN_VALUE,
    Integer.MAX_VALUE,
    0x7FF0000000000000L,
    0xFFF0000000000000L,
    0x7FF8000000000000L,
    0x7FF0000000000001L,
    0xFFF8000000ABCDEFL,
    0x7F800000L,
    0xFF800000L,
    0x7FC00000L,
    0x7F800001L,
    0xFFC12345L
  };

  private final Random random;

  Columns(Random random) {
    this.random = random;
  }

  int length() {
    return LENGTHS[random.nextInt(LENGTHS.length)];
  }

  int[] shape() {
    int[] sizes = {1, 2, 3, 5, 16, 17, 32};
    return random.ints(1 + random.nextInt(3), 0, sizes.length).map(i -> sizes[i]).toArray();
  }

  DType type() {
    DType type = SCALARS.get(random.nextInt(SCALARS.size()));
    if (random.nextInt(12) == 0) {
      type =
          DType.structOf(
              List.of(
                  new DType.Member("a", type), new DType.Member("b", DType.listOf(DType.INT32))));
    }
    while (random.nextInt(4) == 0 && type.rank() < 3) {
      type = DType.listOf(type);
    }
    return type;
  }

  /** Values with nulls now and then, over whatever lay there before. */
  Vector nullable(DType type, int length) {
    Vector vector = dense(type, length);
    double share = new double[] {0, 0, 0, 0.01, 0.4, 0.97, 1}[random.nextInt(7)];
    if (share == 0 && random.nextBoolean()) {
      return vector;
    }
    long[] validity = Bits.all(length + 70);
    int stretch = 1 + random.nextInt(2) * random.nextInt(40);
    boolean isNull = false;
    for (int i = 0; i < length; i++) {
      isNull = i % stretch == 0 ? random.nextDouble() < share : isNull;
      if (isNull) {
        Bits.clear(validity, i);
      }
    }
    return Words.withValidity(vector, validity);
  }

  /** Values without nulls, in arrays that are longer than they need be. */
  Vector dense(DType type, int length) {
    if (type.physical() == Physical.STRUCT) {
      return new StructVector(
          type,
          type.members().stream().map(member -> nullable(member.type(), length)).toList(),
          length,
          null);
    }
    if (type.physical() == Physical.LIST) {
      int width = random.nextInt(type.rank() > 1 || length > 1100 ? 4 : 12);
      double ragged = new double[] {0, 0, 0.02, 1}[random.nextInt(4)];
      int[] offsets = new int[length + 3];
      for (int i = 0; i < length; i++) {
        offsets[i + 1] =
            offsets[i] + (random.nextDouble() < ragged ? random.nextInt(width + 1) : width);
      }
      return new ListVector(offsets, nullable(type.element(), offsets[length]), length, null);
    }
    long[] numbers = numbers(length);
    if (type.physical() == Physical.BYTES) {
      VectorBuilder builder = new VectorBuilder(type);
      for (long number : numbers) {
        boolean isDecimal = type.kind() == DType.Kind.DECIMAL;
        builder.add(
            isDecimal
                ? BigInteger.valueOf(number).shiftLeft(40).toByteArray()
                : number % 5 == 0 ? "" : "é" + number);
      }
      return builder.build();
    }
    Vector vector = Words.allocate(type, length, new Scratch());
    int style = type.isFloating() ? random.nextInt(6) : 0;
    double power = Math.pow(10, random.nextInt(5));
    double edges = random.nextInt(3) == 0 ? 0.02 : 0;
    for (int i = 0; i < length; i++) {
      long word = style == 0 ? numbers[i] : floatWord(type, style, numbers[i], power);
      word = random.nextDouble() < edges ? EDGES[random.nextInt(EDGES.length)] : word;
      Words.set(vector, i, type.physical() == Physical.BOOL ? word & 1 : word);
    }
    return vector;
  }

  private static long floatWord(DType type, int style, long number, double power) {
    double value =
        switch (style) {
          case 1, 2 -> (double) number / power;
          case 3 -> (double) number * (1 / power);
          case 4 -> (double) number / power + 0.1 + 0.2;
          default -> Math.sqrt(Math.abs((double) number)) * Long.signum(number);
        };
    return type.physical() == Physical.FLOAT
        ? Float.floatToRawIntBits((float) value)
        : Double.doubleToRawLongBits(value);
  }

  private long[] numbers(int length) {
    int pattern = random.nextInt(11);
    long base = random.nextInt(4) == 0 ? EDGES[random.nextInt(7)] : random.nextInt(5000);
    long factor = new long[] {1, 1, 1, 100, 1_000_000_007}[random.nextInt(5)];
    int shift = random.nextBoolean() ? 54 + random.nextInt(10) : random.nextInt(64);
    long[] pool = random.longs(1 + random.nextInt(200)).map(value -> value >> shift).toArray();
    long[] numbers = new long[length];
    long value = 0;
    for (int i = 0; i < length; i++) {
      value =
          switch (pattern) {
            case 0 -> 0;
            case 1 -> i * pool[0];
            case 2 -> random.nextLong() >> shift;
            case 3 -> value + (random.nextLong() >> shift);
            case 4 -> random.nextInt(20) == 0 ? random.nextLong() >> shift : value;
            case 5 -> pool[random.nextInt(pool.length)];
            case 6 -> pool[i % pool.length];
            case 7 -> random.nextInt(50) == 0 ? random.nextLong() : random.nextInt(8);
            case 8 ->
                (long) (900 * Math.sin(i % 32 / 9.0) * Math.cos(i / 500.0)) + random.nextInt(4);
            case 9 -> random.nextInt(900) * 100L + (random.nextInt(9) == 0 ? 37 : 0);
            default -> EDGES[random.nextInt(EDGES.length)];
          };
      numbers[i] = base + factor * value;
    }
    return numbers;
  }
}
