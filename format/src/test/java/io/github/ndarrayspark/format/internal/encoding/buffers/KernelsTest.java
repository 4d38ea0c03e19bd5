package io.github.ndarrayspark.format.internal.encoding.buffers;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ndarrayspark.format.internal.codec.Codec;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.FloatVector;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The kernels on the Vector API give the same bits as the plain loops. */
class KernelsTest {
  private final Kernels vectorised = Kernels.vectorised().orElseThrow();
  private final Random random = new Random(5);

  @Test
  void everyWidthUnpacksAsTheLayoutSays() {
    byte[] bytes = new byte[3 + Integer.SIZE * Kernels.STRIPE];
    random.nextBytes(bytes);
    for (int width = 1; width <= Integer.SIZE; width++) {
      int[] expected = new int[5 + Kernels.BLOCK];
      for (int i = 0; i < Kernels.BLOCK; i++) {
        for (int bit = 0; bit < width; bit++) {
          int inLane = i / 32 * width + bit;
          int at = 3 + inLane / 32 * 128 + i % 32 * 4 + inLane % 32 / 8;
          expected[5 + i] |= ((bytes[at] >> (inLane % 8)) & 1) << bit;
        }
        expected[5 + i] -= 77;
      }
      for (Kernels kernels : List.of(Kernels.SCALAR, vectorised)) {
        int[] out = new int[expected.length];
        kernels.unpack(bytes, 3, width, -77, out, 5);
        assertThat(out).isEqualTo(expected);
      }
    }
  }

  @Test
  void everyStrideAccumulatesAlike() {
    int[] differences = random.ints(301).toArray();
    for (int stride = 1; stride < 300; stride++) {
      int[] plain = random.ints(300 + stride).toArray();
      int[] fast = plain.clone();
      Kernels.SCALAR.accumulate(differences, 1, 300, plain, stride, stride);
      vectorised.accumulate(differences, 1, 300, fast, stride, stride);
      Kernels.SCALAR.add(differences, 2, Math.min(299, 3 * stride), -9, plain, 5);
      vectorised.add(differences, 2, Math.min(299, 3 * stride), -9, fast, 5);
      assertThat(fast).isEqualTo(plain);
    }
  }

  @Test
  void tokensAndFloatBitsDecodeAlike() {
    byte[] tokens = new byte[403];
    for (int i = 0; i < tokens.length; i++) {
      tokens[i] = (byte) (i % 140);
    }
    int[] plain = random.ints(400).toArray();
    int[] fast = plain.clone();
    Kernels.SCALAR.unbin(tokens, 3, 1, 400, -7, plain);
    vectorised.unbin(tokens, 3, 1, 400, -7, fast);
    assertThat(fast).isEqualTo(plain);

    float[][] floats = new float[2][400];
    Kernels.SCALAR.reinterpret(plain, 1, 400, floats[0]);
    vectorised.reinterpret(plain, 1, 400, floats[1]);
    assertThat(floats[1]).isEqualTo(floats[0]);
  }

  @Test
  void planesDecodeAlike() {
    for (int width = 2; width < 70; width++) {
      long seed = random.nextLong();
      assertThat(plane(vectorised, width, new Random(seed)))
          .isEqualTo(plane(Kernels.SCALAR, width, new Random(seed)));
    }
  }

  /** Residuals, their sums, the bits of tails, and floats. */
  private static String plane(Kernels kernels, int width, Random random) {
    int cells = 5 * width;
    byte[] bytes = new byte[8 * cells + 256];
    random.nextBytes(bytes);
    int[] codes = random.ints(cells, 0, 33).toArray();
    int[] residuals = new int[cells + 2 * Kernels.GROUP];
    kernels.unrice(codes, 1, 4 + width % 4, (cells + 15) & -16, bytes, bytes, residuals);
    int[] now = random.ints(Kernels.planeSize(5, width)).toArray();
    Arrays.fill(now, 0, 2 * Kernels.rowStride(width), 0);
    int[] weights = random.ints(Kernels.TAPS, -99, 99).toArray();
    int[] sums = new int[cells];
    kernels.predict(residuals, 5, width, weights, now.clone(), now, 7, sums, 0);
    int precision = 1 + width % 24;
    int[] units =
        Arrays.stream(sums).map(sum -> sum >> (31 - precision) >> random.nextInt(25)).toArray();
    float[] floats = new float[cells];
    int bits = kernels.addTails(units, cells, 0.125f, precision, bytes, new int[cells], floats, 0);
    return Arrays.deepToString(new Object[] {residuals, sums, bits, floats});
  }

  @Test
  void digitsBecomeTheSameNumbers() {
    int[] digits = IntStream.range(0, 1003).map(i -> random.nextInt() >> i).toArray();

    assertThat(convert(vectorised, digits)).isEqualTo(convert(Kernels.SCALAR, digits));
  }

  private static String convert(Kernels kernels, int[] digits) {
    int count = digits.length;
    float[][] floats = new float[2][count];
    double[][] doubles = new double[2][count];
    long[][] longs = new long[2][count];
    kernels.divide(digits, 0, count - 3, 100f, floats[0], 3);
    kernels.multiply(digits, 0, count - 3, 0.01f, floats[1], 3);
    kernels.divide(digits, 0, count - 3, 1000.0, doubles[0], 3);
    kernels.multiply(digits, 0, count - 3, 0.001, doubles[1], 3);
    kernels.widen(digits, 0, count, Long.MAX_VALUE, 1, longs[0]);
    kernels.widen(digits, 0, count, -5, 1L << 32, longs[1]);
    return Arrays.deepToString(new Object[] {floats, doubles, longs});
  }

  @Test
  void aJvmWithoutTheVectorApiDecodesWithPlainLoops() throws Exception {
    assertThat(inNewJvm()).endsWith("using Kernels true");
  }

  @Test
  void aJvmWithTheVectorApiUsesIt() throws Exception {
    assertThat(inNewJvm("--add-modules=jdk.incubator.vector")).endsWith("using VectorKernels true");
  }

  private static String inNewJvm(String... options) throws Exception {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of(options));
    command.addAll(
        List.of("-cp", System.getProperty("java.class.path"), RoundTrip.class.getName()));
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    return output.strip();
  }

  /** Prints which kernels a JVM chose, and whether decimals came back. */
  static final class RoundTrip {
    private RoundTrip() {}

    public static void main(String[] args) {
      float[] values = new float[4096];
      for (int i = 0; i < values.length; i++) {
        values[i] = (i % 64 * 7919 % 5000 + i * 31 % 7) / 100f;
      }
      byte[] bytes =
          Codec.encode(new FloatVector(DType.FLOAT32, values, 4096, null), new int[] {64, 64});
      Vector decoded = Codec.view(bytes, 0, bytes.length, DType.FLOAT32, 4096).canonical();
      boolean same = Arrays.equals(((FloatVector) decoded).values(), values);
      System.out.println("using " + Kernels.BEST.getClass().getSimpleName() + " " + same);
    }
  }
}
