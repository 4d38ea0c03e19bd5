package io.github.ndarrayspark.format.internal.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.ndarrayspark.format.internal.encoding.Between;
import io.github.ndarrayspark.format.internal.encoding.Coded;
import io.github.ndarrayspark.format.internal.encoding.EncodedArray;
import io.github.ndarrayspark.format.internal.encoding.Match;
import io.github.ndarrayspark.format.internal.encoding.Scratch;
import io.github.ndarrayspark.format.internal.encoding.Statistics;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Bits;
import io.github.ndarrayspark.format.internal.vector.ListVector;
import io.github.ndarrayspark.format.internal.vector.Values;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** What every encoded array owes, checked against the boxed values that went in. */
final class Conformance {
  private final Random random;
  private final Scratch scratch = new Scratch();

  Conformance(Random random) {
    this.random = random;
  }

  /** The values with floats as their bits and bytes as text, so that equality is exact. */
  static List<Object> exact(Vector vector) {
    return IntStream.range(0, vector.length()).mapToObj(i -> exact(vector.get(i))).toList();
  }

  private static Object exact(Object value) {
    if (value instanceof Float single) {
      return Float.floatToRawIntBits(single);
    } else if (value instanceof Double wide) {
      return Double.doubleToRawLongBits(wide);
    } else if (value instanceof byte[] bytes) {
      return new String(bytes, StandardCharsets.ISO_8859_1);
    }
    return value instanceof List<?> list ? list.stream().map(Conformance::exact).toList() : value;
  }

  EncodedArray check(Vector vector, byte[] encoded) {
    int length = vector.length();
    int offset = random.nextInt(9);
    byte[] padded = new byte[offset + encoded.length + random.nextInt(2) * 9];
    Arrays.fill(padded, (byte) -1);
    System.arraycopy(encoded, 0, padded, offset, encoded.length);
    EncodedArray array = Codec.view(padded, offset, encoded.length, vector.type(), length);
    List<Object> expected = exact(vector);

    Vector kept = array.canonical();
    same(array, "canonical", array.canonical(scratch), expected);
    int from = random.nextInt(length + 1);
    int to = from + random.nextInt(length - from + 1);
    same(array, "slice", array.slice(from, to, scratch), expected.subList(from, to));
    for (int count : new int[] {0, 3, length / 2}) {
      int[] positions = length == 0 ? new int[0] : random.ints(count, 0, length).toArray();
      same(array, "take", array.take(positions, scratch), pick(expected, positions));
    }
    long[] mask = random.longs((length + 63) / 64).toArray();
    same(array, "filter", array.filter(mask), pick(expected, Bits.positions(mask, length)));
    same(array, "canonical, kept", kept, expected);
    checkTests(vector, array);
    if (vector instanceof ListVector) {
      int count = random.nextInt(5);
      List<Object> cut = new ArrayList<>();
      for (Object row : expected) {
        cut.add(row instanceof List<?> list ? list.subList(0, Math.min(count, list.size())) : null);
      }
      same(array, "levels", array.levels(count, scratch), cut);
    } else {
      checkAggregates(vector, array);
    }
    return array;
  }

  private void checkTests(Vector vector, EncodedArray array) {
    int length = vector.length();
    assertThat(Bits.and(Bits.all(length), array.validity()))
        .isEqualTo(Bits.and(Bits.all(length), vector.validity()));
    Coded coded = array.coded(scratch);
    if (coded != null) {
      assertThat(
              Arrays.stream(coded.codes(), 0, length)
                  .mapToObj(
                      code ->
                          code < 0 && coded.hasNulls() ? null : exact(coded.dictionary().get(code)))
                  .toList())
          .isEqualTo(exact(vector));
    }
    if (!vector.type().isScalar() || length == 0) {
      return;
    }
    Match odd = values -> where(values, i -> (Values.identity(values, i).hashCode() & 1) == 1);
    assertThat(array.mask(odd)).as(array.describe()).isEqualTo(odd.mask(vector));
    for (int round = 0; round < 4 && Values.hasKeys(vector.type()); round++) {
      long one = Values.key(vector, random.nextInt(length)) + random.nextInt(2);
      long other = Values.key(vector, random.nextInt(length)) - random.nextInt(2);
      long first = round == 0 ? Long.MIN_VALUE : one;
      long last = round == 1 ? Long.MAX_VALUE : round == 2 ? one : other;
      assertThat(array.mask(new Between(first, last)))
          .as("%d to %d in %s", first, last, array.describe())
          .isEqualTo(
              where(vector, i -> first <= Values.key(vector, i) && Values.key(vector, i) <= last));
    }
  }

  private static long[] where(Vector values, IntPredicate passes) {
    long[] mask = Bits.none(values.length());
    IntStream.range(0, values.length())
        .filter(i -> !values.isNull(i) && passes.test(i))
        .forEach(i -> Bits.set(mask, i));
    return mask;
  }

  private static void checkAggregates(Vector vector, EncodedArray array) {
    Statistics expected = Statistics.of(vector);
    Statistics actual = array.statistics();
    assertThat(ordered(array.min())).as(array.describe()).isEqualTo(ordered(expected.min()));
    assertThat(ordered(array.max())).as(array.describe()).isEqualTo(ordered(expected.max()));
    assertThat(summary(actual)).as(array.describe()).isEqualTo(summary(expected));
    List<Object> present =
        IntStream.range(0, vector.length()).mapToObj(vector::get).filter(Objects::nonNull).toList();
    if (present.isEmpty()) {
      assertThat(array.sum()).isNull();
    } else if (vector.type().isFloating()) {
      double sum = 0;
      double magnitude = 0;
      for (Object value : present) {
        sum += ((Number) value).doubleValue();
        magnitude += Math.abs(((Number) value).doubleValue());
      }
      if (Double.isFinite(magnitude)) {
        assertThat((Double) array.sum()).isCloseTo(sum, within(magnitude * 1e-12));
      }
    } else if (vector.type().isInteger() || vector.type().kind() == DType.Kind.DECIMAL) {
      BigInteger sum = BigInteger.ZERO;
      for (Object value : present) {
        sum =
            sum.add(
                value instanceof byte[] wide
                    ? new BigInteger(wide)
                    : BigInteger.valueOf(((Number) value).longValue()));
      }
      assertThat(array.sum()).as(array.describe()).isEqualTo(sum);
    }
  }

  private static List<Object> summary(Statistics of) {
    return Arrays.asList(
        of.nullCount(),
        of.trueCount(),
        of.runCount(),
        of.isConstant(),
        of.isSorted(),
        of.isStrictSorted(),
        ordered(of.min()),
        ordered(of.max()));
  }

  /** A value that equals those that sort with it. */
  private static Object ordered(Object value) {
    return value instanceof Float || value instanceof Double
        ? (Object) Values.key(((Number) value).doubleValue())
        : exact(value);
  }

  private static List<Object> pick(List<Object> values, int[] positions) {
    return Arrays.stream(positions).mapToObj(values::get).toList();
  }

  private static void same(EncodedArray array, String way, Vector actual, List<Object> expected) {
    assertThat(actual.type()).isEqualTo(array.type());
    assertThat(exact(actual).equals(expected))
        .withFailMessage(() -> way + " of " + array.type() + " differs in " + array.describe())
        .isTrue();
  }
}
