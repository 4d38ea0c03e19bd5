package io.github.ndarrayspark.format.internal.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ndarrayspark.format.internal.encoding.EncodedArray;
import io.github.ndarrayspark.format.internal.encoding.Node;
import io.github.ndarrayspark.format.internal.encoding.Words;
import io.github.ndarrayspark.format.internal.encoding.flat.ConstantEncoding;
import io.github.ndarrayspark.format.internal.encoding.flat.PlainEncoding;
import io.github.ndarrayspark.format.internal.encoding.nested.LevelsEncoding;
import io.github.ndarrayspark.format.internal.encoding.repeats.DictionaryEncoding;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.format.internal.vector.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Typical columns get the cascade that was made for them, and the size that it promises. */
class CascadeTest {
  private static final int LENGTH = 8192;

  private final Random random = new Random(6);
  private EncodedArray array;
  private double bitsPerValue;

  private void encode(DType type, IntFunction<Object> value, int... shape) {
    Vector vector = Vectors.of(type, IntStream.range(0, LENGTH).mapToObj(value).toList());
    byte[] bytes = Codec.encode(vector, shape.length == 0 ? null : shape);
    array = new Conformance(random).check(vector, bytes);
    bitsPerValue = 8.0 * bytes.length / LENGTH;
  }

  @Test
  void aNoisyFieldIsPackedAsResidualsFromItsBaseline() {
    encode(
        DType.FLOAT32,
        i -> (i % 32 * 13 + i / 32 % 16 * 9 + i / 512 * 25 + random.nextInt(101)) / 100f,
        16,
        16,
        32);

    assertThat(array.describe()).startsWith("alp(baseline(").endsWith("bitpacked))");
    assertThat(bitsPerValue).isLessThan(7.6);
  }

  @Test
  void aDriftingFieldIsDifferencedAlongItsSmoothestAxis() {
    int[] field = random.ints(512, 0, 9000).toArray();
    encode(DType.FLOAT32, i -> (field[i % 512] += random.nextInt(64)) / 100f, 16, 16, 32);

    assertThat(array.describe()).startsWith("alp(delta(").endsWith("bitpacked))");
    assertThat(bitsPerValue).isLessThan(6.7);
  }

  @Test
  void regularTimesAreASequence() {
    encode(DType.TIMESTAMP, i -> 1_700_000_000_000_000L + 3_000_000L * i);

    assertThat(array.describe()).isEqualTo("sequence");
  }

  @Test
  void oneValueOrNoneTakesAFewBytes() {
    encode(DType.FLOAT64, i -> Double.NaN);
    assertThat(array.describe()).isEqualTo("constant");

    encode(DType.listOf(DType.STRING), i -> null);
    assertThat(bitsPerValue * LENGTH).isLessThan(64);
  }

  @Test
  void sortedCoordinatesAreRuns() {
    encode(DType.INT32, i -> (int) Math.sqrt(i));

    assertThat(array.describe()).startsWith("runend(");
  }

  @Test
  void aFewNamesAreADictionary() {
    encode(DType.STRING, i -> "symbol " + random.nextInt(16));

    assertThat(array.describe()).startsWith("dictionary(");
    assertThat(bitsPerValue).isLessThan(4.2);
  }

  @Test
  void scaledIntegersAreDecimalsWithoutExceptions() {
    encode(DType.FLOAT64, i -> random.nextInt(4096) * 0.01);
    assertThat(array.describe()).isEqualTo("alp(bitpacked)");

    encode(DType.FLOAT32, i -> random.nextInt(4096) * 0.01f);
    assertThat(array.describe()).isEqualTo("alp(bitpacked)");

    encode(DType.FLOAT64, i -> random.nextInt(4096) * (double) 0.01f);
    assertThat(array.describe()).isEqualTo("alp(bitpacked)");
  }

  @Test
  void rareOddFloatsAreExceptions() {
    encode(DType.FLOAT64, i -> i % 500 == 7 ? Math.PI * i : random.nextInt(1024) / 10.0);

    assertThat(array.describe()).startsWith("patched(alp(bitpacked)");
    assertThat(bitsPerValue).isLessThan(10.3);
  }

  @Test
  void smoothFloatsThatAreNotDecimalsArePredictedByTheirBits() {
    encode(
        DType.FLOAT32,
        i -> (float) (280 + Math.sin((i >> 7) / 9.0) + Math.cos(i % 128 / 7.0)),
        64,
        128);

    assertThat(array.describe()).startsWith("floatbits(delta(");
    assertThat(bitsPerValue).isLessThan(4);
  }

  @Test
  void aFewChangingBitsSuitGorilla() {
    long[] bits = {Double.doubleToRawLongBits(Math.E)};
    encode(
        DType.FLOAT64,
        i -> Double.longBitsToDouble(bits[0] ^= random.nextLong(1, 4096) << (i / 200 * 7 % 40)));

    assertThat(array.describe()).isEqualTo("gorilla");
  }

  @Test
  void skewedCountsAreEntropyCoded() {
    encode(DType.INT32, i -> (int) (1 / (random.nextDouble() + 1e-6)));

    assertThat(array.describe()).isEqualTo("binned+zstd");
  }

  @Test
  void aRepeatingStretchIsCompressed() {
    long[] stretch = random.longs(700).toArray();
    encode(DType.INT64, i -> stretch[i % 700]);

    assertThat(bitsPerValue).isLessThan(7);
  }

  @Test
  void noiseIsHardlyInflated() {
    encode(DType.FLOAT64, i -> Double.longBitsToDouble(random.nextLong()));

    assertThat(bitsPerValue).isLessThan(64.1);
  }

  @Test
  void aBookIsStoredLevelByLevel() {
    int[] best = {5000};
    encode(
        DType.listOf(DType.FLOAT64),
        i -> {
          best[0] += random.nextInt(3) - 1;
          return IntStream.range(0, 10).mapToObj(level -> (best[0] - level) / 100.0).toList();
        });

    assertThat(array.describe()).startsWith("levels(constant, alp(delta(");
    assertThat(bitsPerValue).isLessThan(3);
  }

  @Test
  void theFirstLevelsAreReadWithoutTheOthers() {
    int[] codes = new int[2 * LENGTH];
    Arrays.fill(codes, LENGTH, codes.length, 99);
    // The second level's codes are not in the dictionary, so decoding them fails.
    Node items =
        new Node(new DictionaryEncoding().id())
            .varint(1)
            .child(ConstantEncoding.write(7))
            .child(PlainEncoding.write(Words.ints(codes)));
    Node lists = LevelsEncoding.write(codes.length, ConstantEncoding.write(2), items);
    byte[] bytes = new Node().varint(codes.length).child(lists).toBytes();
    array = Codec.view(bytes, 0, bytes.length, DType.listOf(DType.INT32), LENGTH);

    assertThat(array.levels(1).get(LENGTH - 1)).isEqualTo(List.of(7));
    assertThatThrownBy(array::canonical).hasMessage("a code is not in its dictionary");
  }
}
