package io.github.ndarrayspark.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ndarrayspark.format.internal.io.Storage;
import io.github.ndarrayspark.format.internal.log.ArrayLog;
import io.github.ndarrayspark.format.internal.log.Change;
import io.github.ndarrayspark.format.internal.log.Snapshot;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Dimension;
import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.format.internal.tile.Cells;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.IntVector;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.format.internal.vector.Vectors;
import io.github.ndarrayspark.format.internal.write.LocalWriter;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.Period;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.OutOfMemoryException;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.apache.arrow.vector.util.ValueVectorUtility;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("smoke")
class StoredArrayTest {
  private static final int SIDE = 2048;
  private static StoredArray large;

  @TempDir Path folder;
  private final BufferAllocator allocator = new RootAllocator();

  @BeforeAll
  static void writeAnArrayOfSeveralSplits(@TempDir Path shared) {
    large = StoredArray.open(writeGrid(shared));
  }

  /** Closing fails if any memory was left behind. */
  @AfterEach
  void closeAllocator() {
    allocator.close();
  }

  private static String writeGrid(Path path) {
    ArraySchema schema =
        ArraySchema.array(
            List.of(axis("y", DType.INT32, 1024, 128), axis("x", DType.INT32, SIDE, 128)),
            List.of(Field.of("v", DType.INT32)));
    List<Vector> columns = new ArrayList<>();
    for (IntUnaryOperator value : List.<IntUnaryOperator>of(i -> i / SIDE, i -> i % SIDE, i -> i)) {
      int[] values = IntStream.range(0, 1024 * SIDE).map(value).toArray();
      columns.add(new IntVector(DType.INT32, values, values.length, null));
    }
    LocalWriter.append(create(path, schema), Cells.of(columns));
    return path.toString();
  }

  private static Dimension axis(String name, DType type, long size, long extent) {
    return new Dimension.Integral(new Field(name, type, false, Map.of()), 0, size - 1, extent);
  }

  private static ArrayLog create(Path path, ArraySchema schema) {
    ArrayLog log = ArrayLog.at(Storage.at(path.toString(), new Configuration()));
    log.commit(null, Change.create(schema, Map.of()));
    return log;
  }

  private static Vector vector(DType type, Object... values) {
    return Vectors.of(type, Arrays.asList(values));
  }

  private StoredArray table(Vector... columns) {
    List<Field> fields =
        IntStream.range(0, columns.length)
            .mapToObj(i -> Field.of("c" + i, columns[i].type()))
            .toList();
    LocalWriter.append(
        create(folder, ArraySchema.table(fields, List.of())), Cells.of(List.of(columns)));
    return StoredArray.open(folder.toString());
  }

  private List<String> rows(Slice slice) throws IOException {
    List<String> rows = new ArrayList<>();
    try (ArrowReader reader = slice.read(allocator)) {
      VectorSchemaRoot root = reader.getVectorSchemaRoot();
      while (reader.loadNextBatch()) {
        ValueVectorUtility.validateFull(root);
        for (int i = 0; i < root.getRowCount(); i++) {
          int row = i;
          rows.add(
              root.getFieldVectors().stream()
                  .map(column -> column.getObject(row))
                  .map(v -> v instanceof byte[] bytes ? Arrays.toString(bytes) : String.valueOf(v))
                  .collect(Collectors.joining(" ")));
        }
      }
    }
    return rows;
  }

  @Test
  void aDenseReadHasEveryCellInItsPlace() {
    Slice box = large.slice().range("y", 100, 5000).range("x", 120, 300).threads(3);

    assertThat(box.shape()).containsExactly(924, 180);
    // The second slice has no cells in its first row or at the start of its second.
    for (int least : new int[] {0, 101 * SIDE + 130}) {
      try (FieldVector dense = box.range("v", least, null).readDense("v", allocator)) {
        assertThat(IntStream.range(0, dense.getValueCount()).mapToObj(dense::getObject).toList())
            .isEqualTo(
                IntStream.range(0, 924 * 180)
                    .map(i -> (100 + i / 180) * SIDE + 120 + i % 180)
                    .mapToObj(v -> v < least ? null : v)
                    .toList());
      }
    }
    try (FieldVector none = box.range("y", null, 7).readDense("v", allocator)) {
      assertThat(none.getValueCount()).isZero();
    }
    assertThatThrownBy(() -> box.readDense("x", allocator))
        .hasMessageContaining("Name an attribute");
    assertThatThrownBy(() -> table(vector(DType.INT32, 1)).slice().shape())
        .hasMessageContaining("dense form");
  }

  @Test
  void aBoxAcrossTilesHasItsCellsAndTheChosenColumns() throws IOException {
    Slice slice = large.slice().range("y", 127, 129).at("X", 5).columns("v", "y");

    assertThat(rows(slice)).containsExactlyInAnyOrder("260101 127", "262149 128");
    assertThat(rows(slice.range("y", null, 100))).isEmpty();
    assertThat(rows(slice.columns())).hasSize(2);
    assertThat(large.dimensions()).containsExactly("y", "x");
    assertThat(large.attributes()).containsExactly("v");
    assertThat(large.schema().findField("y").isNullable()).isFalse();
  }

  @Test
  void threadsReadEveryCellOnce() throws IOException {
    BitSet seen = new BitSet();
    int rows = 0;
    try (ArrowReader reader = large.slice().threads(3).read(allocator)) {
      while (reader.loadNextBatch()) {
        var values =
            (org.apache.arrow.vector.IntVector) reader.getVectorSchemaRoot().getVector("v");
        IntStream.range(0, values.getValueCount()).forEach(i -> seen.set(values.get(i)));
        rows += values.getValueCount();
      }
    }

    assertThat(rows).isEqualTo(1024 * SIDE).isEqualTo(seen.nextClearBit(0));
  }

  @Test
  void closingEarlyLeavesNoMemory() throws IOException {
    try (ArrowReader reader = large.slice().threads(3).read(allocator)) {
      assertThat(reader.loadNextBatch()).isTrue();
    }

    assertThat(allocator.getAllocatedMemory()).isZero();
  }

  @Test
  void aFailureOnAnyThreadEndsTheReadForGood() throws IOException {
    try (BufferAllocator small = allocator.newChildAllocator("small", 0, 100_000);
        ArrowReader reader = large.slice().threads(3).read(small)) {
      assertThatThrownBy(reader::loadNextBatch).isInstanceOf(OutOfMemoryException.class);
      assertThatThrownBy(reader::loadNextBatch).isInstanceOf(OutOfMemoryException.class);
    }
  }

  @Test
  void everyTypeIsReadAsItsArrowType() throws IOException {
    StoredArray array =
        table(
            vector(DType.BOOL, true, null),
            vector(DType.INT8, -128, null),
            vector(DType.INT16, -32768, null),
            vector(DType.INT64, Long.MIN_VALUE, null),
            vector(DType.FLOAT32, -0f, null),
            vector(DType.FLOAT64, Double.NaN, null),
            vector(DType.decimal(5, 2), -150L, null),
            vector(DType.decimal(38, 1), BigInteger.TEN.pow(25).negate().toByteArray(), null),
            vector(DType.DATE, 3, null),
            vector(DType.of(DType.Kind.TIME), 4L, null),
            vector(DType.TIMESTAMP, 5L, null),
            vector(DType.of(DType.Kind.TIMESTAMP_NTZ), 60_000_000L, null),
            vector(DType.of(DType.Kind.INTERVAL_MONTHS), 14, null),
            vector(DType.of(DType.Kind.INTERVAL_MICROS), 2_000_000L, null),
            vector(DType.STRING, "é", null),
            vector(DType.BINARY, new byte[] {0, -1}, null),
            vector(
                DType.parse("INT32[][]"),
                Arrays.asList(List.of(), null, Arrays.asList(1, null)),
                null),
            vector(DType.parse("STRING[]"), List.of(), null));

    assertThat(rows(array.slice()))
        .containsExactly(
            "true -128 -32768 -9223372036854775808 -0.0 NaN -1.50 -1000000000000000000000000.0 3 4 5"
                + " 1970-01-01T00:01 "
                + Period.ofMonths(14)
                + " PT2S é [0, -1] [[],null,[1,null]] []",
            String.join(" ", Collections.nCopies(18, "null")));
  }

  @Test
  void boundsAreNotRoundedToTheColumnsType() throws IOException {
    Slice all =
        table(
                vector(DType.INT32, 1, 2, null),
                vector(DType.FLOAT32, 0.1f, 0.7f, null),
                vector(DType.TIMESTAMP, 0L, 1L, null),
                vector(DType.DATE, 0, 1, null),
                vector(DType.STRING, "a", "b", null))
            .slice()
            .columns("c0");

    assertThat(rows(all.range("c0", -(1L << 32) + 2, (1L << 32) + 1))).containsExactly("1", "2");
    assertThat(rows(all.range("c0", 1.5, Double.POSITIVE_INFINITY))).containsExactly("2");
    assertThat(rows(all.at("c0", (1L << 32) + 1))).isEmpty();
    assertThat(rows(all.at("c0", 1.5))).isEmpty();
    assertThat(rows(all.at("c1", 0.1))).isEmpty();
    assertThat(rows(all.at("c1", 0.1f))).containsExactly("1");
    assertThat(rows(all.range("c1", 0.7, null))).isEmpty();
    assertThat(rows(all.range("c2", Instant.ofEpochSecond(0, 1), Instant.MAX)))
        .containsExactly("2");
    assertThat(rows(all.at("c3", LocalDate.of(1970, 1, 2)))).containsExactly("2");
    assertThat(rows(all.range("c4", null, "b"))).containsExactly("1");
  }

  @Test
  void bothTimesChooseVersionsOfLabelledCells() throws IOException {
    Dimension city =
        new Dimension.Labelled(
            new Field("city", DType.STRING, false, Map.of()),
            vector(DType.STRING, "Rome", "Oslo"),
            2);
    ArrayLog log =
        create(folder, ArraySchema.array(List.of(city), List.of(Field.of("v", DType.INT32))));
    Vector oslo = vector(DType.STRING, "Oslo");
    Snapshot first = LocalWriter.append(log, Cells.of(List.of(oslo, vector(DType.INT32, 1))));
    StoredArray before = StoredArray.open(folder.toString());
    LocalWriter.append(
        log,
        Cells.of(List.of(oslo, vector(DType.INT32, 2)))
            .with(Cells.VALID_FROM, vector(DType.TIMESTAMP, 5_000_000L)));
    Slice slice = StoredArray.open(folder.toString()).slice().at("city", "Oslo");

    assertThat(rows(slice)).containsExactly("Oslo 2");
    assertThat(rows(slice.asOfSystemTime(Instant.ofEpochMilli(first.systemTime()))))
        .containsExactly("Oslo 1");
    assertThat(rows(slice.asOfSystemTime(Instant.MAX))).containsExactly("Oslo 2");
    assertThat(rows(slice.asOfValidTime(Instant.ofEpochSecond(4)))).containsExactly("Oslo 1");
    assertThat(rows(slice.asOfValidTime(Instant.ofEpochSecond(5)))).containsExactly("Oslo 2");
    assertThat(rows(before.slice())).containsExactly("Oslo 1");
    assertThat(before.version()).isEqualTo(first.version());
  }

  @Test
  void mistakesAreNamed() {
    Slice slice = large.slice();

    assertThatThrownBy(() -> slice.columns("w")).hasMessageContaining("no column `w`");
    assertThatThrownBy(() -> slice.at("x", "5")).hasMessageContaining("Give a java.lang.Number");
    assertThatThrownBy(() -> slice.at("x", null)).hasMessageContaining("by null");
    assertThatThrownBy(() -> slice.range("x", Double.NaN, 1)).hasMessageContaining("by NaN");
    assertThatThrownBy(() -> slice.threads(0)).hasMessageContaining("Give at least 1");
    assertThatThrownBy(() -> StoredArray.open(folder.toString())).hasMessageContaining("NOT_FOUND");
  }

  @Test
  void aDroppedArrayIsNotOpened() {
    ArrayLog log =
        create(folder, ArraySchema.table(List.of(Field.of("v", DType.INT32)), List.of()));
    log.commit(log.latest(), Change.of("DROP").drop());

    assertThatThrownBy(() -> StoredArray.open(folder.toString())).hasMessageContaining("UNDROP");
  }
}
