package io.github.ndarrayspark.format.internal.wasm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.dylibso.chicory.wabt.Wat2Wasm;
import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.ArrayException.Code;
import io.github.ndarrayspark.format.internal.encoding.EncodedArray;
import io.github.ndarrayspark.format.internal.encoding.MalformedDataException;
import io.github.ndarrayspark.format.internal.encoding.Words;
import io.github.ndarrayspark.format.internal.io.Storage;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Attachments;
import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.format.internal.vector.Vectors;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;

class AttachedEncodingTest {
  private static final Path EXAMPLES = Path.of(System.getProperty("project.root"), "examples/wasm");
  private static final String MEMORY = "(memory 1)";

  /** The parameters are input, size, output, room and width. */
  private static final String COPY = "(memory.copy (local.get 2) (local.get 0) (local.get 1)) ";

  private static final String HONEST = COPY + "(local.get 1)";
  private static final Vector VALUES = Words.ints(IntStream.range(0, 1000).toArray());

  private final Configuration settings = new Configuration(false);

  AttachedEncodingTest() {
    settings.set(Allowance.ENABLED, "true");
    settings.set(Allowance.MEMORY, "4m");
  }

  @Test
  void theExampleIsBuiltFromItsSource() {
    assertThat(EXAMPLES.resolve("rice.wasm"))
        .hasBinaryContent(Wat2Wasm.parse(EXAMPLES.resolve("rice.wat").toFile()));
  }

  @Test
  void theExampleShrinksWavesAndLeavesNoise() throws IOException {
    AttachedEncoding rice =
        encoding(DType.INT32, Files.readAllBytes(EXAMPLES.resolve("rice.wasm")));
    Random random = new Random(1);
    for (int length : new int[] {1025, 70_000}) {
      List<Object> wave = new ArrayList<>();
      for (int i = 0; i < length; i++) {
        int spike = random.nextInt(500) == 0 ? random.nextInt() : 0;
        wave.add(i % 97 == 0 ? null : (int) (9000 * Math.sin(i / 30.0)) + spike);
      }
      assertThat(roundTrip(rice, Vectors.of(DType.INT32, wave))).hasSizeLessThan(2 * length);
    }
    assertThat(rice.tryEncode(Words.ints(random.ints(500).toArray()))).isNull();
  }

  @Test
  void everyWidthComesBackBitForBit() {
    byte[] copying = module(MEMORY, HONEST);
    for (Vector values :
        List.of(
            Vectors.of(DType.INT16, Arrays.asList(null, -32768, 7)),
            Vectors.of(DType.INT64, List.of(Long.MIN_VALUE, 1L)),
            Vectors.of(DType.FLOAT32, Arrays.asList(-0f, Float.NaN, null)),
            Vectors.of(DType.FLOAT64, List.of(-0.0)))) {
      roundTrip(encoding(values.type(), copying), values);
    }
  }

  @Test
  void aLoopIsStoppedAndLeavesNoThreadRunning() throws InterruptedException {
    byte[] stored = stored();
    settings.set(Allowance.TIMEOUT, "100ms");

    assertEnds(
        stored,
        MEMORY,
        "(loop (br_table 0 0 (i32.const 0))) (i32.const 0)",
        Code.WASM_LIMIT_EXCEEDED);
    assertEnds(
        stored,
        "(memory 1) (func $spin (loop (br 0))) (start $spin)",
        HONEST,
        Code.WASM_LIMIT_EXCEEDED);

    assertThat(Thread.interrupted()).isFalse();
    for (Thread thread : Thread.getAllStackTraces().keySet()) {
      for (int wait = 0;
          thread.getName().equals("ndarray-wasm") && thread.getState() == Thread.State.RUNNABLE;
          wait++) {
        assertThat(wait).isLessThan(1000);
        Thread.sleep(10);
      }
    }
  }

  @Test
  void greedIsStopped() {
    byte[] stored = stored();
    String hoard = "(loop (br_if 0 (i32.ge_s (memory.grow (i32.const 1)) (i32.const 0))))";

    assertEnds(stored, "(memory 60000)", HONEST, Code.WASM_LIMIT_EXCEEDED);
    assertEnds(stored, MEMORY, hoard + " unreachable", Code.WASM_LIMIT_EXCEEDED);
    assertEnds(
        stored,
        "(memory 1) (func $deep (call $deep))",
        "(call $deep) (i32.const 0)",
        Code.WASM_FAILED);
  }

  @Test
  void liesAndTrapsAreCaught() {
    byte[] stored = stored();

    for (String lie :
        List.of(
            "(local.get 3)",
            "(i32.const -1)",
            "(i32.const -9)",
            COPY + "(i32.const 4)",
            COPY + "(i32.const 2000000000)",
            COPY + "(i32.store (local.get 2) (i32.const 5)) (local.get 1)")) {
      assertEnds(stored, MEMORY, lie, Code.WASM_WRONG_ANSWER);
    }
    assertEnds(stored, MEMORY, "(i32.load (i32.const -4))", Code.WASM_FAILED);
  }

  @Test
  void onlyModulesBuiltToTheInterfaceAreTaken() {
    Map<String, byte[]> broken =
        Map.of(
            "has imports", module("(import \"env\" \"f\" (func)) (memory 1)", HONEST),
            "tables", module("(memory 1) (table 9000000 funcref)", HONEST),
            "TABLE_GROW",
                module(
                    "(memory 1) (table 1 funcref)", "(table.grow (ref.null func) (i32.const 9))"),
            "local variables",
                HexFormat.of().parseHex("0061736d01000000" + "0a080106" + "01ffff7f7e0b"),
            "exactly one memory", Wat2Wasm.parse("(module)"),
            "no function `encode`",
                Wat2Wasm.parse("(module (memory 1) (func (export \"encode\")))"),
            "binary format", "(module)".getBytes(StandardCharsets.UTF_8),
            "is over", new byte[Sandbox.MOST_MODULE_BYTES + 1]);

    broken.forEach(
        (problem, module) ->
            assertThatThrownBy(() -> Sandbox.check("m.wasm", module, settings))
                .hasMessageContainingAll("WASM_INVALID_MODULE", "m.wasm", problem));
  }

  @Test
  void damagedBytesNeverGiveOtherValues() {
    AttachedEncoding copying = encoding(DType.INT32, module(MEMORY, HONEST));
    byte[] stored = copying.tryEncode(Words.ints(new int[] {1, 2, 3}));

    for (int at = 0; at < stored.length; at++) {
      byte[] damaged = stored.clone();
      damaged[at] ^= 1;
      assertThatThrownBy(() -> copying.view(damaged, 0, damaged.length, 3).canonical())
          .isInstanceOfAny(ArrayException.class, MalformedDataException.class);
    }
  }

  /** The module must fail a read of what an honest one wrote, and a write of its own. */
  private void assertEnds(byte[] stored, String fields, String decode, Code code) {
    AttachedEncoding encoding = encoding(DType.INT32, module(fields, decode));
    assertThatThrownBy(
            () -> encoding.view(stored, 0, stored.length, VALUES.length()).canonical(),
            "%s",
            decode)
        .hasMessageContainingAll(code.condition(), "m.wasm of `v`");
    assertThatThrownBy(() -> encoding.tryEncode(VALUES), "%s", decode)
        .hasMessageContaining(code.condition());
  }

  private byte[] stored() {
    return encoding(DType.INT32, module(MEMORY, HONEST)).tryEncode(VALUES);
  }

  private static byte[] roundTrip(AttachedEncoding encoding, Vector values) {
    byte[] stored = encoding.tryEncode(values);
    EncodedArray view = encoding.view(stored, 0, stored.length, values.length());
    int[] some = {values.length() - 1, 0, values.length() / 2};
    assertThat(boxed(view.canonical())).isEqualTo(boxed(values));
    assertThat(boxed(view.take(some))).isEqualTo(boxed(values.take(some)));
    return stored;
  }

  private static List<Object> boxed(Vector values) {
    return IntStream.range(0, values.length()).mapToObj(values::get).toList();
  }

  private AttachedEncoding encoding(DType type, byte[] module) {
    ArraySchema schema = ArraySchema.table(List.of(Field.of("v", type)), List.of());
    return AttachedEncoding.of(
        Attachments.attach(schema, "v", "m.wasm", module), 0, Storage.at("file:/unused", settings));
  }

  private static byte[] module(String fields, String decode) {
    String type = "(param i32 i32 i32 i32 i32) (result i32)";
    return Wat2Wasm.parse(
        "(module %s (func (export \"encode\") %s %s) (func (export \"decode\") %s %s))"
            .formatted(fields, type, HONEST, type, decode));
  }
}
