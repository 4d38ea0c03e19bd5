package io.github.ndarrayspark.format.golden;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ndarrayspark.format.internal.encoding.Encoding;
import io.github.ndarrayspark.format.internal.filter.Filters;
import io.github.ndarrayspark.format.internal.log.ArrayLog;
import io.github.ndarrayspark.format.internal.log.Change;
import io.github.ndarrayspark.format.internal.log.Feature;
import io.github.ndarrayspark.format.internal.scan.ReadTime;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.CellOrder;
import io.github.ndarrayspark.format.internal.schema.Dimension;
import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.format.internal.tile.Cells;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.format.internal.vector.Vectors;
import io.github.ndarrayspark.format.internal.write.Compactor;
import io.github.ndarrayspark.format.internal.write.LocalWriter;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Arrays that earlier code wrote, which every release must read. Add arrays; change none. */
@Tag("smoke")
class GoldenTest {
  private static final long LATEST = Long.MAX_VALUE;

  private static Field key(String name, DType type) {
    return new Field(name, type, false, Map.of());
  }

  private static List<Object> row(Object... values) {
    return Arrays.asList(values);
  }

  private static GoldenArray holding(String name, ArraySchema schema, List<List<Object>> rows) {
    GoldenArray array =
        new GoldenArray(
            name, schema, fresh -> LocalWriter.append(fresh.at(2000), fresh.cells(rows)));
    assertHolds(array, ReadTime.LATEST, rows);
    return array;
  }

  private static void assertHolds(GoldenArray array, ReadTime time, List<List<Object>> rows) {
    assertThat(array.read(time).stream().sorted().toList())
        .isEqualTo(rows.stream().map(GoldenArray::spell).sorted().toList());
  }

  @Test
  void everyEncoding() {
    int width = EncodingColumns.WIDTH;
    ArraySchema schema =
        ArraySchema.array(
            List.of(
                new Dimension.Integral(key("y", DType.INT32), 0, 99, EncodingColumns.ROWS),
                new Dimension.Integral(key("x", DType.INT32), 0, 999, width)),
            EncodingColumns.ALL.stream().map(EncodingColumns.Column::field).toList());
    List<List<Object>> rows = new ArrayList<>();
    for (int i = 0; i < EncodingColumns.ROWS * width; i++) {
      List<Object> row = new ArrayList<>(List.of(i / width, i % width));
      for (EncodingColumns.Column column : EncodingColumns.ALL) {
        row.add(column.value().apply(i));
      }
      rows.add(row);
    }
    List<String> names = new ArrayList<>(List.of("lz4", "zstd"));
    for (Encoding encoding : ServiceLoader.load(Encoding.class)) {
      names.add(
          encoding.getClass().getSimpleName().replace("Encoding", "").toLowerCase(Locale.ROOT));
    }

    List<String> cascades = new ArrayList<>(holding("encodings", schema, rows).cascades());
    cascades.addAll(structs().cascades());
    cascades.addAll(GridEncodingsGoldenTest.array().cascades());

    assertThat(String.join(" ", cascades).split("\\W+")).as("%s", cascades).containsAll(names);
  }

  @Test
  void everyType() {
    Map<String, List<Object>> columns = new LinkedHashMap<>();
    columns.put("STRING", row("", "é\0", null, "é\0"));
    columns.put("TIMESTAMP", row(Long.MIN_VALUE, -1L, null, Long.MAX_VALUE));
    columns.put("BOOL", row(true, false, null, true));
    columns.put("INT8", row(-128, 127, null, 0));
    columns.put("INT16", row(-32768, 32767, null, 0));
    columns.put("INT32", row(Integer.MIN_VALUE, Integer.MAX_VALUE, null, 0));
    columns.put("INT64", row(Long.MAX_VALUE, Long.MIN_VALUE, null, 0L));
    columns.put("FLOAT32", row(-0f, Float.intBitsToFloat(0xFFC12345), null, Float.MIN_VALUE));
    columns.put("FLOAT64", row(-0.0, Double.longBitsToDouble(-77), null, Double.NEGATIVE_INFINITY));
    columns.put("DECIMAL(18,2)", row(999_999_999_999_999_999L, -150L, null, 0L));
    byte[] wide = BigInteger.ONE.subtract(BigInteger.TEN.pow(38)).toByteArray();
    columns.put("DECIMAL(38,10)", row(wide, new byte[] {0}, null, new byte[] {-1}));
    columns.put("DATE", row(-719_162, 2_932_896, null, 0));
    columns.put("TIME", row(0L, 86_399_999_999_999L, null, 1L));
    columns.put("TIMESTAMP_NTZ", row(1_700_000_000_000_001L, -1L, null, 0L));
    columns.put("INTERVAL_MONTHS", row(-14, 14, null, 0));
    columns.put("INTERVAL_MICROS", row(-1L, 86_400_000_000L, null, 0L));
    columns.put("BINARY", row(new byte[0], new byte[] {0, -1}, null, new byte[] {-128}));
    columns.put("FLOAT64[]", row(row(), row((Object) null), null, row(1.5, Double.NaN)));
    columns.put("STRING[][]", row(row(row()), row(null, row("a", null)), null, row()));
    List<Field> fields = new ArrayList<>();
    columns.keySet().forEach(type -> fields.add(Field.of("c" + fields.size(), DType.parse(type))));

    holding(
        "types",
        ArraySchema.table(fields, List.of("c0", "c1")),
        IntStream.range(0, 4)
            .mapToObj(i -> columns.values().stream().map(column -> column.get(i)).toList())
            .toList());

    assertThat(fields.stream().map(field -> field.type().kind()))
        .containsAll(EnumSet.complementOf(EnumSet.of(DType.Kind.STRUCT, DType.Kind.ENTRY)));
  }

  @Test
  void everyKindOfDimensionInEveryOrder() {
    Vector labels = Vectors.of(DType.FLOAT32, List.of(2.5f, -1f, 7f));
    List<Dimension> dimensions =
        List.of(
            new Dimension.Integral(key("i", DType.INT32), -50, 49, 60),
            new Dimension.Integral(key("l", DType.INT64), Long.MIN_VALUE, Long.MAX_VALUE, 1L << 62),
            new Dimension.Integral(key("d", DType.DATE), 0, 999, 1000),
            new Dimension.Integral(key("t", DType.TIMESTAMP), 0, 1L << 50, 1L << 50),
            new Dimension.Real(key("r", DType.FLOAT64), -180, 180, 200),
            new Dimension.Text(key("s", DType.STRING), 10),
            new Dimension.Labelled(key("f", DType.FLOAT32), labels, 3));
    List<List<Object>> rows =
        IntStream.range(0, 24)
            .map(n -> n % 20)
            .mapToObj(
                n ->
                    row(
                        n * 5 - 50,
                        (n - 9L) << 40,
                        n * 7,
                        n * 1_000_003L,
                        n * 17.5 - 180,
                        "s" + n % 4,
                        labels.get(n % 3),
                        n))
            .toList();

    for (CellOrder order : CellOrder.values()) {
      ArraySchema schema =
          new ArraySchema(
              dimensions, List.of(Field.of("v", DType.INT32)), List.of(), order, true, 8);
      GoldenArray array = holding(order.name().toLowerCase(Locale.ROOT), schema, rows);
      assertThat(array.stored().latest().schema().cellOrder()).isEqualTo(order);
    }
  }

  @Test
  void historyThroughADeleteACompactionAndACheckpoint() {
    ArraySchema schema =
        ArraySchema.array(
            List.of(new Dimension.Integral(key("x", DType.INT64), 0, 99, 2)),
            List.of(Field.of("v", DType.INT32)));
    GoldenArray array = new GoldenArray("history", schema, fresh -> writeHistory(fresh, schema));
    List<Object> second = row(1L, 11, null);
    List<Object> third = row(2L, 12, null);

    assertHolds(array, time(1999), List.of());
    assertHolds(array, time(2000), List.of(row(0L, 10, null), second, third));
    assertHolds(array, time(3000), List.of(row(0L, 20, null), second, third));
    assertHolds(array, time(3000).withValidMicros(499), List.of(row(0L, 10, null), second, third));
    assertHolds(array, time(3000).withValidMicros(500), List.of(row(0L, 20, null), second, third));
    assertHolds(array, time(4000), List.of(row(0L, 20, null), third));
    assertHolds(array, time(LATEST), List.of(row(0L, 20, null), row(2L, 32, "added")));
    assertHolds(
        array, time(LATEST).withValidMicros(900), List.of(row(0L, 10, null), row(2L, 32, "added")));
    assertThat(array.stored().history()).hasSize(7);
  }

  private static ReadTime time(long millis) {
    return ReadTime.LATEST.withSystemMillis(millis);
  }

  private static void writeHistory(GoldenArray array, ArraySchema schema) {
    LocalWriter.append(array.at(2000), array.cells(List.of(row(0L, 10), row(1L, 11), row(2L, 12))));
    LocalWriter.append(
        array.at(3000),
        array
            .cells(List.of(row(0L, 20)))
            .with(Cells.VALID_FROM, Vectors.repeat(DType.TIMESTAMP, 500, 1))
            .with(Cells.VALID_TO, Vectors.repeat(DType.TIMESTAMP, 900, 1)));
    array.delete(4000, Filters.in(schema, 0, List.of(1L)));
    ArrayLog log = array.at(5000);
    new Compactor(log, Compactor.inMemory(log.storage())).compact();
    log.checkpoint();
    array
        .at(6000)
        .commit(
            log.latest(),
            Change.of("ALTER").addAttributes(List.of(Field.of("note", DType.STRING))));
    LocalWriter.append(array.at(7000), array.cells(List.of(row(2L, 32, "added"))));
  }

  private static GoldenArray structs() {
    return holding(
        "structs",
        ArraySchema.table(
            List.of(
                Field.of("s", DType.parse("STRUCT<a: INT32, `b, ``c`: STRUCT<l: FLOAT64[]>>")),
                Field.of("m", DType.parse("MAP<STRING, STRUCT<n: INT64>[]>"))),
            List.of()),
        List.of(
            row(row(1, row(row(0.5, null))), row(row("k", row(row(7L), null)), row("", null))),
            row(null, row()),
            row(row(null, null), null)));
  }

  @Test
  void structsAndMaps() {
    assertThat(structs().stored().latest().features().readers()).containsExactly("structs");
  }

  @Test
  void deletionMarks() {
    ArraySchema schema =
        ArraySchema.array(
            List.of(new Dimension.Integral(key("x", DType.INT32), 0, 99, 4)),
            List.of(Field.of("v", DType.INT32)));
    List<List<Object>> rows =
        new ArrayList<>(IntStream.range(0, 20).mapToObj(x -> row(x, x * x)).toList());
    GoldenArray array =
        new GoldenArray(
            "marks",
            schema,
            fresh -> {
              LocalWriter.append(fresh.at(2000), fresh.cells(rows));
              fresh
                  .at(2500)
                  .commit(
                      fresh.stored().latest(),
                      Change.of("ALTER").setProperties(Map.of("target_file_bytes", "1024")));
              fresh.delete(3000, Filters.in(schema, 0, List.of(1, 4, 5, 6, 7)));
              fresh.delete(4000, Filters.in(schema, 0, List.of(2, 19)));
            });
    assertThat(array.stored().latest().features().readers()).containsExactly("deletionMarks");
    assertHolds(array, ReadTime.LATEST.withSystemMillis(2999), rows);
    rows.removeIf(row -> List.of(1, 4, 5, 6, 7).contains(row.get(0)));
    assertHolds(array, ReadTime.LATEST.withSystemMillis(3000), rows);
    rows.removeIf(row -> List.of(2, 19).contains(row.get(0)));
    assertHolds(array, ReadTime.LATEST, rows);
  }

  @Test
  void renamedAndDroppedAttributesOfARenamedArray() {
    ArraySchema schema =
        ArraySchema.table(
            List.of(Field.of("a", DType.INT32), Field.of("b", DType.INT64)), List.of());
    GoldenArray array =
        new GoldenArray(
            "attributes",
            schema,
            fresh -> {
              LocalWriter.append(fresh.at(2000), fresh.cells(List.of(row(1, 10L))));
              ArrayLog log = fresh.at(3000);
              log.commit(
                  log.latest(), Change.of("ALTER").dropAttribute("a").renameAttribute("b", "c"));
              log.commit(
                  log.latest(),
                  Change.of("ALTER")
                      .addAttributes(
                          List.of(Field.of("a", DType.STRING), Field.of("b", DType.BOOL))));
              LocalWriter.append(log, fresh.cells(List.of(row(20L, "new", true))));
              log.commit(log.latest(), Change.of("RENAME").require(Feature.RENAMED));
            });
    assertThat(array.stored().latest().features().readers())
        .containsExactly("changedAttributes", "renamed");
    assertHolds(array, ReadTime.LATEST, List.of(row(10L, null, null), row(20L, "new", true)));
  }
}
