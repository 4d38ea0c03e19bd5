package io.github.ndarrayspark.benchmarks.storage;

import io.github.ndarrayspark.format.internal.codec.Codec;
import io.github.ndarrayspark.format.internal.encoding.EncodedArray;
import io.github.ndarrayspark.format.internal.encoding.Scratch;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.DoubleVector;
import io.github.ndarrayspark.format.internal.vector.FloatVector;
import io.github.ndarrayspark.format.internal.vector.ListVector;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.util.Random;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** One tile decoded, copied and encoded, for JMH. */
@State(Scope.Thread)
public class CodecBenchmark {
  static final int VALUES = 1 << 16;
  private static final int LEVELS = 8;

  /** What a tile holds. */
  public enum Content {
    /** Decimals of 11 bits, unlike their neighbours. */
    FLOATS,
    DOUBLES,
    /** A smooth field plus noise, with two decimals. */
    CUBE,
    /** The prices of an order book. */
    BOOK
  }

  @Param public Content content;

  private final Scratch scratch = new Scratch();
  private Vector vector;
  private int[] shape;
  private byte[] encoded;
  private Object source;
  private Object target;

  @Setup
  public void setUp() {
    Random random = new Random(1);
    float[] floats = new float[VALUES];
    double[] doubles = new double[VALUES];
    for (int i = 0, best = 10_000; i < VALUES; i++) {
      best += i % LEVELS == 0 ? random.nextInt(5) - 2 : 0;
      int cents =
          switch (content) {
            case FLOATS, DOUBLES -> random.nextInt(2048);
            case CUBE ->
                (int) (100 * field(i >> 12, (i >> 6) % 64, i % 64)) + random.nextInt(101) - 50;
            case BOOK -> best - 2 * (i % LEVELS) - random.nextInt(2);
          };
      floats[i] = cents / 100f;
      doubles[i] = cents / 100.0;
    }
    boolean single = content == Content.FLOATS || content == Content.CUBE;
    source = single ? floats : doubles;
    target = single ? floats.clone() : doubles.clone();
    vector =
        single
            ? new FloatVector(DType.FLOAT32, floats, VALUES, null)
            : new DoubleVector(DType.FLOAT64, doubles, VALUES, null);
    if (content == Content.BOOK) {
      int[] offsets = IntStream.rangeClosed(0, VALUES / LEVELS).map(row -> row * LEVELS).toArray();
      vector = new ListVector(offsets, vector, VALUES / LEVELS, null);
    }
    shape = content == Content.CUBE ? new int[] {16, 64, 64} : null;
    encoded = encode();
    Vector decoded = decode();
    if (!IntStream.range(0, vector.length()).allMatch(i -> vector.get(i).equals(decoded.get(i)))) {
      throw new IllegalStateException(content + " decoded to other values");
    }
  }

  @Benchmark
  public Vector decode() {
    return view().canonical(scratch);
  }

  @Benchmark
  public Object copy() {
    System.arraycopy(source, 0, target, 0, VALUES);
    return target;
  }

  @Benchmark
  public byte[] encode() {
    return Codec.encode(vector, shape);
  }

  EncodedArray view() {
    return Codec.view(encoded, 0, encoded.length, vector.type(), vector.length());
  }

  private static double field(int t, int y, int x) {
    return 15 + 10 * Math.sin(y / 80.0) * Math.cos(x / 60.0) + 5 * Math.sin(t / 20.0);
  }
}
