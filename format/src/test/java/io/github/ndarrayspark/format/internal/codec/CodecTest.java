package io.github.ndarrayspark.format.internal.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ndarrayspark.format.internal.encoding.EncodedArray;
import io.github.ndarrayspark.format.internal.encoding.MalformedDataException;
import io.github.ndarrayspark.format.internal.encoding.Node;
import io.github.ndarrayspark.format.internal.encoding.Scratch;
import io.github.ndarrayspark.format.internal.encoding.Statistics;
import io.github.ndarrayspark.format.internal.encoding.Words;
import io.github.ndarrayspark.format.internal.encoding.flat.ConstantEncoding;
import io.github.ndarrayspark.format.internal.encoding.gaps.PatchedEncoding;
import io.github.ndarrayspark.format.internal.encoding.nested.ListEncoding;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.IntVector;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.format.internal.vector.Vectors;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CodecTest {
  private static final int ROUNDS = Integer.getInteger("rounds", 25) * 16;

  @Test
  void anyValuesComeBackBitForBitAndDamageIsRefused() {
    Random random = new Random(1);
    Columns columns = new Columns(random);
    Conformance conformance = new Conformance(random);
    Fuzzer fuzzer = new Fuzzer(random);
    for (int round = 0; round < ROUNDS; round++) {
      int[] shape = random.nextBoolean() ? columns.shape() : null;
      int length =
          shape == null ? columns.length() : IntStream.of(shape).reduce(1, (a, b) -> a * b);
      Vector vector = columns.nullable(columns.type(), length);
      List<Object> before = Conformance.exact(vector);

      byte[] bytes = round % 5 == 0 ? Codec.encodeFast(vector) : Codec.encode(vector, shape);

      assertThat(Conformance.exact(vector).equals(before)).as("the input is unchanged").isTrue();
      conformance.check(vector, bytes);
      fuzzer.damage(bytes, vector.type(), length);
    }
    assertThat(fuzzer.refused()).isGreaterThan(ROUNDS);
  }

  @Test
  void noValuesComeBack() {
    Conformance conformance = new Conformance(new Random(2));
    for (DType scalar : Columns.SCALARS) {
      for (DType type : List.of(scalar, DType.listOf(scalar))) {
        Vector empty = Vectors.nulls(type, 0);
        conformance.check(empty, Codec.encode(empty, null));
        conformance.check(empty, Codec.encodeFast(empty));
      }
    }
  }

  @Test
  void theDeepestListsComeBack() {
    DType type = DType.FLOAT64;
    Object value = 1.5;
    while (type.rank() < DType.MAX_RANK) {
      type = DType.listOf(type);
      value = Arrays.asList(value, null);
    }
    Vector vector = Vectors.of(type, Arrays.asList(value, null, value));

    new Conformance(new Random(3)).check(vector, Codec.encode(vector, null));
  }

  @Test
  void aFewBytesCannotClaimABillionItems() {
    Node items =
        ListEncoding.write(1 << 30, ConstantEncoding.write(1 << 30), ConstantEncoding.write(7));
    byte[] bytes = new Node().varint(1 << 30).child(items).toBytes();

    assertThatThrownBy(() -> Codec.view(bytes, 0, bytes.length, DType.listOf(DType.INT64), 1))
        .isInstanceOf(MalformedDataException.class)
        .hasMessage("the volume is too great for the stored bytes");
  }

  @Test
  void aHugeRepetitiveValueIsPaddedUntilItMayBeRead() {
    byte[] zeros = new byte[20_000_000];
    byte[] bytes = Codec.encode(Vectors.of(DType.BINARY, List.of(zeros)), null);

    Vector decoded = Codec.view(bytes, 0, bytes.length, DType.BINARY, 1).canonical();

    assertThat(bytes.length).isBetween(10_000, 20_000);
    assertThat(Arrays.equals((byte[]) decoded.get(0), zeros)).isTrue();
  }

  @Test
  void endlessNestingIsRefused() {
    byte[] bytes = new byte[100_000];
    for (int i = 0; i < bytes.length; i += 2) {
      bytes[i] = (byte) new PatchedEncoding().id();
      bytes[i + 1] = 1;
    }

    assertThatThrownBy(() -> Codec.view(bytes, 0, bytes.length, DType.INT32, 65536))
        .hasMessage("encodings are nested too deeply");
  }

  @Test
  void theManualsExampleDecodes() {
    byte[] bytes = HexFormat.of().parseHex("0d00000b0a00020002ac0232");

    Vector vector = Codec.view(bytes, 0, bytes.length, DType.FLOAT64, 4).canonical();

    assertThat(IntStream.range(0, 4).mapToObj(vector::get)).containsExactly(1.5, 1.75, null, 2.25);
  }

  @Test
  void anUnknownEncodingIsNamed() {
    assertThatThrownBy(() -> Codec.view(new byte[] {99, 0}, 0, 2, DType.INT32, 5))
        .hasMessage("this version has no encoding 99 for INT32");
  }

  @Test
  void statisticsFollowSparksOrder() {
    Vector vector = Vectors.of(DType.FLOAT64, Arrays.asList(null, -1.5, -0.0, 0.0, Double.NaN));
    byte[] bytes = Codec.encode(vector, null);

    assertThat(Codec.view(bytes, 0, bytes.length, DType.FLOAT64, 5).statistics())
        .isEqualTo(new Statistics(1, 0, 4, false, true, false, -1.5, Double.NaN, 40));
  }

  @Test
  void aScratchLendsTheSameArrayAgain() {
    Vector vector = Words.ints(new Random(4).ints(5000, 0, 100).toArray());
    byte[] bytes = Codec.encode(vector, null);
    EncodedArray array = Codec.view(bytes, 0, bytes.length, DType.INT32, 5000);
    Scratch scratch = new Scratch();

    int[] first = ((IntVector) array.canonical(scratch)).values();

    assertThat(((IntVector) array.canonical(scratch)).values()).isSameAs(first);
  }
}
