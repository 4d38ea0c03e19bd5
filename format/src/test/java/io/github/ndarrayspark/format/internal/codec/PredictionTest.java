package io.github.ndarrayspark.format.internal.codec;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ndarrayspark.format.internal.encoding.Hints;
import io.github.ndarrayspark.format.internal.encoding.Lattice;
import io.github.ndarrayspark.format.internal.encoding.predicted.Prediction;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.IntVector;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.format.internal.vector.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleFunction;
import org.junit.jupiter.api.Test;

/** Smooth fields of every kind that the cascade predicts, with gaps, outliers and odd shapes. */
class PredictionTest {
  private static final int[] SHAPE = {8, 21, 37};

  private final Random random = new Random(17);

  /** Waves under noise, which share a fixed pattern from plane to plane if it has a height. */
  private double[] field(int[] shape, double pattern) {
    double[] fixed = random.doubles((long) shape[1] * shape[2]).toArray();
    double[] values = new double[shape[0] * fixed.length];
    for (int i = 0; i < values.length; i++) {
      int cell = i % fixed.length;
      int row = cell / shape[2];
      int plane = i / fixed.length;
      values[i] =
          9 * Math.sin(cell % shape[2] / 3.0 + 2 * plane) * Math.cos(row / 9.0 + plane * plane)
              + pattern * fixed[cell]
              + random.nextGaussian() / 3;
    }
    return values;
  }

  private static Vector vector(DType type, double[] field, DoubleFunction<Object> value) {
    return Vectors.of(type, Arrays.stream(field).mapToObj(value).toList());
  }

  /** Checks the values, also under damage, and returns their bytes. */
  private byte[] check(Vector vector, int[] shape, List<Lattice> lattices, String cascade) {
    Codec.Encoded encoded = Codec.encodeTile(vector, shape, lattices);
    assertThat(new Conformance(random).check(vector, encoded.bytes()).describe()).contains(cascade);
    assertThat(encoded.hasGridEncodings()).isTrue();
    assertThat(encoded.bytes().length).isLessThan(Codec.encode(vector, shape).length);
    new Fuzzer(random).damage(encoded.bytes(), vector.type(), vector.length());
    return encoded.bytes();
  }

  @Test
  void fieldsOfEveryTypeAndShapeComeBackFromFewerBytes() {
    for (int[] shape : new int[][] {SHAPE, {1, 50, 63}, {6, 30, 16}, {3, 23, 64}}) {
      double[] field = field(shape, 0);
      check(vector(DType.INT16, field, x -> (int) (900 * x)), shape, List.of(), "predicted");
      check(
          vector(DType.FLOAT32, field, x -> (float) (280 + x)),
          shape,
          List.of(),
          "floatbits(predicted");
      check(vector(DType.FLOAT32, field, x -> (float) x), shape, List.of(), "predicted");
      check(vector(DType.FLOAT64, field, x -> x * 1e-200), shape, List.of(), "predicted");
      check(vector(DType.FLOAT64, field, x -> (double) (float) x), shape, List.of(), "predicted");
    }
  }

  @Test
  void planesThatShareAPatternLeanOnEachOther() {
    int[] shape = {19, 21, 37};
    Hints hints = new Hints(Cascade::encode, shape);
    Vector plain = vector(DType.INT32, field(shape, 0), x -> (int) (900 * x));
    Vector patterned = vector(DType.INT32, field(shape, 200), x -> (int) (900 * x));
    byte[] bytes = Prediction.of((IntVector) patterned, hints).write(hints).toBytes();

    new Conformance(random).check(patterned, bytes);
    new Fuzzer(random).damage(bytes, DType.INT32, patterned.length());
    // By itself, the pattern would take 7 bits a value more.
    assertThat(8 * bytes.length)
        .isLessThan(
            8 * Prediction.of((IntVector) plain, hints).write(hints).size() + 4 * plain.length());
  }

  @Test
  void gapsAndValuesThatHaveNoUnitsComeBack() {
    double[] field = field(SHAPE, 0);
    double[] odd = {Double.NaN, -0.0, 0.0, Double.NEGATIVE_INFINITY, 1e-42, -1e-20};
    for (int i = 0; i < 12; i++) {
      field[random.nextInt(field.length)] = odd[i % odd.length];
    }
    check(vector(DType.FLOAT32, field, x -> (float) x), SHAPE, List.of(), "patched(predicted");
    check(
        vector(DType.FLOAT32, field, x -> x > 5 ? null : (Object) (float) x),
        SHAPE,
        List.of(),
        "masked");
    check(vector(DType.FLOAT64, field, x -> x > 5 ? Double.NaN : x), SHAPE, List.of(), "predicted");
  }

  @Test
  void packedValuesTakeTheBytesOfTheirIntegers() {
    double[] digits = Arrays.stream(field(SHAPE, 0)).map(x -> Math.rint(2900 * x)).toArray();
    int integers =
        check(vector(DType.INT32, digits, x -> (int) x), SHAPE, List.of(), "predicted").length;
    List<Lattice> packing = Lattice.ofPacking("0.0018372", "271.3356");
    for (Vector unpacked :
        List.of(
            vector(DType.FLOAT32, digits, x -> (float) x * 0.0018372f + 271.3356f),
            vector(DType.FLOAT64, digits, x -> x * 0.0018372 + 271.3356),
            vector(DType.FLOAT64, digits, x -> x * 0.0018372f + 271.3356f))) {
      assertThat(check(unpacked, SHAPE, packing, "scaled(predicted").length)
          .isLessThan(integers + 30);
      assertThat((double) check(unpacked, SHAPE, List.of(), "predicted").length)
          .isLessThan(integers * 1.25);
    }
  }

  @Test
  void noiseSmallTilesAndRowsKeepToFormat1() {
    double[] field = field(SHAPE, 0);
    Vector smooth = vector(DType.FLOAT32, field, x -> (float) x);
    Vector noise = vector(DType.INT32, field, x -> random.nextInt(1024));

    assertThat(Codec.encodeTile(noise, SHAPE, List.of()).hasGridEncodings()).isFalse();
    assertThat(Codec.encodeTile(smooth, null, List.of()).hasGridEncodings()).isFalse();
    assertThat(
            Codec.encodeTile(smooth.slice(0, 2035), new int[] {5, 11, 37}, List.of())
                .hasGridEncodings())
        .isFalse();
  }
}
