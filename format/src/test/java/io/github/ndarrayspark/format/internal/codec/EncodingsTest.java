package io.github.ndarrayspark.format.internal.codec;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ndarrayspark.format.internal.encoding.Axis;
import io.github.ndarrayspark.format.internal.encoding.Encoding;
import io.github.ndarrayspark.format.internal.encoding.Hints;
import io.github.ndarrayspark.format.internal.encoding.Lattice;
import io.github.ndarrayspark.format.internal.encoding.Lists;
import io.github.ndarrayspark.format.internal.encoding.Node;
import io.github.ndarrayspark.format.internal.encoding.NodeReader;
import io.github.ndarrayspark.format.internal.encoding.Words;
import io.github.ndarrayspark.format.internal.encoding.buffers.Blob;
import io.github.ndarrayspark.format.internal.encoding.flat.ConstantEncoding;
import io.github.ndarrayspark.format.internal.encoding.flat.PlainEncoding;
import io.github.ndarrayspark.format.internal.encoding.floats.AlpEncoding;
import io.github.ndarrayspark.format.internal.encoding.floats.DecimalScale;
import io.github.ndarrayspark.format.internal.encoding.floats.FloatBitsEncoding;
import io.github.ndarrayspark.format.internal.encoding.floats.GorillaEncoding;
import io.github.ndarrayspark.format.internal.encoding.floats.ScaledEncoding;
import io.github.ndarrayspark.format.internal.encoding.gaps.CompactedEncoding;
import io.github.ndarrayspark.format.internal.encoding.gaps.MaskedEncoding;
import io.github.ndarrayspark.format.internal.encoding.gaps.PatchedEncoding;
import io.github.ndarrayspark.format.internal.encoding.integers.BaselineEncoding;
import io.github.ndarrayspark.format.internal.encoding.integers.BinnedEncoding;
import io.github.ndarrayspark.format.internal.encoding.integers.BitPackedEncoding;
import io.github.ndarrayspark.format.internal.encoding.integers.DeltaEncoding;
import io.github.ndarrayspark.format.internal.encoding.integers.LinearEncoding;
import io.github.ndarrayspark.format.internal.encoding.integers.SequenceEncoding;
import io.github.ndarrayspark.format.internal.encoding.nested.LevelsEncoding;
import io.github.ndarrayspark.format.internal.encoding.nested.ListEncoding;
import io.github.ndarrayspark.format.internal.encoding.nested.StringsEncoding;
import io.github.ndarrayspark.format.internal.encoding.nested.StructEncoding;
import io.github.ndarrayspark.format.internal.encoding.predicted.PredictedEncoding;
import io.github.ndarrayspark.format.internal.encoding.predicted.Prediction;
import io.github.ndarrayspark.format.internal.encoding.repeats.DictionaryEncoding;
import io.github.ndarrayspark.format.internal.encoding.repeats.RepeatsEncoding;
import io.github.ndarrayspark.format.internal.encoding.repeats.RunEndEncoding;
import io.github.ndarrayspark.format.internal.encoding.repeats.Runs;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.BoolVector;
import io.github.ndarrayspark.format.internal.vector.FloatVector;
import io.github.ndarrayspark.format.internal.vector.IntVector;
import io.github.ndarrayspark.format.internal.vector.ListVector;
import io.github.ndarrayspark.format.internal.vector.LongVector;
import io.github.ndarrayspark.format.internal.vector.StructVector;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/** Each encoding is forced on values of every pattern, whether or not it would be chosen. */
class EncodingsTest {
  private static final int ROUNDS = Integer.getInteger("rounds", 25);
  private static final Hints HINTS = new Hints(Cascade::encode, null);

  /** Writes values of a type that the encoding accepts, or returns null if it cannot hold them. */
  private record Writer(Encoding encoding, BiFunction<Vector, Random, Node> write) {}

  static final List<Writer> WRITERS =
      List.of(
          new Writer(
              new PlainEncoding(),
              (v, random) ->
                  PlainEncoding.write(v, List.of(Blob.Method.values()).get(random.nextInt(3)))),
          new Writer(new ConstantEncoding(), (v, random) -> ConstantEncoding.tryWrite(v)),
          new Writer(new SequenceEncoding(), (v, random) -> SequenceEncoding.tryWrite(v)),
          new Writer(
              new BitPackedEncoding(),
              (v, random) -> new BitPackedEncoding.Frames((IntVector) v).write()),
          new Writer(
              new LinearEncoding(),
              (v, random) ->
                  v instanceof LongVector longs
                      ? LinearEncoding.halve(longs, EncodingsTest::child)
                      : LinearEncoding.divide(
                          (IntVector) v, 1 + random.nextInt(100), EncodingsTest::child)),
          new Writer(
              new DeltaEncoding(),
              (v, random) ->
                  along(v, random, (axis, hints) -> DeltaEncoding.write(v, axis, hints))),
          new Writer(new RunEndEncoding(), (v, random) -> RunEndEncoding.write(Runs.of(v), HINTS)),
          new Writer(
              new DictionaryEncoding(),
              (v, random) -> DictionaryEncoding.tryWrite(v, v.length(), HINTS)),
          new Writer(new PatchedEncoding(), EncodingsTest::patched),
          new Writer(
              new BinnedEncoding(),
              (v, random) -> BinnedEncoding.write((IntVector) v, (int) Words.get(v, 0))),
          new Writer(new AlpEncoding(), EncodingsTest::alp),
          new Writer(new FloatBitsEncoding(), (v, random) -> FloatBitsEncoding.write(v, HINTS)),
          new Writer(new GorillaEncoding(), (v, random) -> GorillaEncoding.write(v)),
          new Writer(
              new MaskedEncoding(),
              (v, random) -> MaskedEncoding.write(validity(v), PlainEncoding.write(v))),
          new Writer(
              new CompactedEncoding(),
              (v, random) ->
                  CompactedEncoding.write(validity(v), v, p -> Cascade.encode(p, HINTS))),
          new Writer(new StringsEncoding(), (v, random) -> Cascade.plain(v)),
          new Writer(new ListEncoding(), (v, random) -> Cascade.plain(v)),
          new Writer(new LevelsEncoding(), (v, random) -> levels((ListVector) v)),
          new Writer(
              new RepeatsEncoding(), (v, random) -> RepeatsEncoding.write(Runs.of(v), HINTS)),
          new Writer(
              new BaselineEncoding(),
              (v, random) ->
                  along(
                      v,
                      random,
                      (axis, hints) ->
                          BaselineEncoding.write(
                              (IntVector) v, axis, hints, EncodingsTest::child))),
          new Writer(
              new StructEncoding(),
              (v, random) -> StructEncoding.write((StructVector) v, EncodingsTest::child)),
          new Writer(
              new PredictedEncoding(),
              (v, random) -> along(v, random, (axis, hints) -> predicted(v, hints))),
          new Writer(new ScaledEncoding(), EncodingsTest::scaled));

  @Test
  void everyRegisteredEncodingIsTested() {
    assertThat(WRITERS.stream().map(writer -> writer.encoding().id()))
        .containsExactlyElementsOf(NodeReader.encodings().stream().map(Encoding::id).toList());
  }

  @TestFactory
  Stream<DynamicTest> conforms() {
    return WRITERS.stream()
        .map(w -> DynamicTest.dynamicTest(w.encoding().getClass().getSimpleName(), () -> check(w)));
  }

  private static void check(Writer writer) {
    Random random = new Random(writer.encoding().id());
    Columns columns = new Columns(random);
    Conformance conformance = new Conformance(random);
    Fuzzer fuzzer = new Fuzzer(random);
    for (int round = 0; round < ROUNDS; ) {
      DType type = columns.type();
      if (!writer.encoding().accepts(type.physical())) {
        continue;
      }
      boolean nullable = writer.encoding().holdsNulls();
      int length = columns.length();
      Vector vector = nullable ? columns.nullable(type, length) : columns.dense(type, length);
      Node node =
          nullable && vector.validity() == null ? null : writer.write().apply(vector, random);
      if (node != null) {
        byte[] bytes = Codec.finish(vector, node);
        conformance.check(vector, bytes);
        fuzzer.damage(bytes, type, length);
        round++;
      }
    }
  }

  /** Writes along a random axis of a random shape. */
  private static Node along(Vector vector, Random random, BiFunction<Axis, Hints, Node> writer) {
    int planes = divisor(vector.length(), random);
    int rows = divisor(vector.length() / planes, random);
    int[] shape = {planes, rows, vector.length() / planes / rows};
    List<Axis> axes = Axis.of(shape);
    return axes.isEmpty()
        ? null
        : writer.apply(axes.get(random.nextInt(axes.size())), HINTS.afresh(shape));
  }

  private static int divisor(int number, Random random) {
    int[] divisors = IntStream.rangeClosed(1, number).filter(d -> number % d == 0).toArray();
    return divisors[random.nextInt(divisors.length)];
  }

  private static Node patched(Vector vector, Random random) {
    int[] positions = random.ints(20, 0, vector.length()).sorted().distinct().toArray();
    Vector base = vector.slice(0, vector.length());
    Arrays.stream(positions).forEach(position -> Words.set(base, position, 0));
    return PatchedEncoding.write(PlainEncoding.write(base), vector, positions, HINTS);
  }

  private static Node alp(Vector vector, Random random) {
    DecimalScale scale =
        new DecimalScale(
            List.of(DecimalScale.Mode.values()).get(random.nextInt(3)),
            random.nextInt(7),
            vector instanceof FloatVector);
    return AlpEncoding.tryWrite(vector, scale, random.nextBoolean(), vector.length(), HINTS);
  }

  private static Node predicted(Vector vector, Hints hints) {
    if (vector instanceof IntVector ints) {
      Prediction prediction = Prediction.of(ints, hints);
      return prediction == null ? null : prediction.write(hints);
    }
    return Prediction.tryWrite(vector, vector.length(), hints);
  }

  private static Node scaled(Vector vector, Random random) {
    Lattice lattice =
        new Lattice(Math.pow(10, -random.nextInt(5)), random.nextInt(3), random.nextBoolean());
    return ScaledEncoding.tryWrite(vector, lattice, vector.length(), HINTS);
  }

  private static Node levels(ListVector lists) {
    Vector sizes = Words.ints(Lists.sizes(lists.offsets(), lists.length()));
    Vector items = LevelsEncoding.byLevel(lists);
    return LevelsEncoding.write(
        items.length(), Cascade.encode(sizes, HINTS), Cascade.encode(items, HINTS));
  }

  private static Node child(Vector child) {
    return Cascade.encode(child, HINTS);
  }

  private static Node validity(Vector vector) {
    return Cascade.encode(new BoolVector(vector.validity(), vector.length(), null), HINTS);
  }
}
