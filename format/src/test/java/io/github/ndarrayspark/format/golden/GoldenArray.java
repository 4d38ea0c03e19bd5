package io.github.ndarrayspark.format.golden;

import io.github.ndarrayspark.format.internal.encoding.Scratch;
import io.github.ndarrayspark.format.internal.file.TileFiles;
import io.github.ndarrayspark.format.internal.filter.Filter;
import io.github.ndarrayspark.format.internal.io.Storage;
import io.github.ndarrayspark.format.internal.log.ArrayLog;
import io.github.ndarrayspark.format.internal.log.Change;
import io.github.ndarrayspark.format.internal.log.Snapshot;
import io.github.ndarrayspark.format.internal.scan.Query;
import io.github.ndarrayspark.format.internal.scan.ReadTime;
import io.github.ndarrayspark.format.internal.scan.ScanPlan;
import io.github.ndarrayspark.format.internal.scan.ShownCells;
import io.github.ndarrayspark.format.internal.scan.Split;
import io.github.ndarrayspark.format.internal.scan.SplitReader;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.format.internal.tile.Cells;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.format.internal.vector.Vectors;
import io.github.ndarrayspark.format.internal.write.Deletion;
import io.github.ndarrayspark.format.internal.write.Found;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;

/** A checked-in array. It is written only if it is absent and {@code -Dgolden.write=true} asks. */
final class GoldenArray {
  private final AtomicLong clock = new AtomicLong(1000);
  private final ArrayLog log;

  GoldenArray(String name, ArraySchema schema, Consumer<GoldenArray> history) {
    Path folder =
        Path.of(System.getProperty("project.root"), "format/src/test/resources/golden", name);
    Configuration settings = new Configuration();
    settings.setBoolean("spark.ndarray.wasm.enabled", true);
    log = ArrayLog.unshared(Storage.at(folder.toString(), settings)).withClock(clock::get);
    if (Boolean.getBoolean("golden.write") && !Files.exists(folder)) {
      log.commit(null, Change.create(schema, Map.of()));
      history.accept(this);
    }
  }

  /** A log that has read nothing yet. */
  ArrayLog stored() {
    return ArrayLog.unshared(log.storage());
  }

  /** The log to change, with its clock set. */
  ArrayLog at(long millis) {
    clock.set(millis);
    return log;
  }

  Cells cells(List<List<Object>> rows) {
    List<Field> fields = log.latest().schema().fields();
    return Cells.of(
        IntStream.range(0, fields.size())
            .mapToObj(
                i ->
                    Vectors.of(fields.get(i).type(), rows.stream().map(row -> row.get(i)).toList()))
            .toList());
  }

  void delete(long millis, Filter filter) {
    Snapshot base = log.latest();
    TileFiles files = new TileFiles(log.storage(), base.schema());
    Query query = new Query(base.schema(), ReadTime.LATEST, filter, List.of());
    List<Deletion> tasks =
        Deletion.plan(base, Found.in(files, query, ScanPlan.of(query, base).whole()));
    at(millis)
        .commit(
            base, Deletion.change(tasks.stream().map(task -> task.run(files, 1 << 20)).toList()));
  }

  /** Every row, spelled as by {@link #spell}. */
  List<String> read(ReadTime time) {
    List<String> rows = new ArrayList<>();
    scan(
        time,
        (schema, cells) -> {
          List<Vector> columns =
              IntStream.range(0, schema.columnCount())
                  .mapToObj(i -> schema.shown(i, cells.column(i, new Scratch())))
                  .toList();
          for (int i = 0; i < cells.count(); i++) {
            int row = i;
            rows.add(spell(columns.stream().map(column -> column.get(row)).toList()));
          }
        });
    return rows;
  }

  /** The cascades of all attributes of all tiles. */
  List<String> cascades() {
    List<String> cascades = new ArrayList<>();
    scan(
        ReadTime.LATEST,
        (schema, cells) ->
            IntStream.range(schema.rank(), schema.columnCount())
                .forEach(i -> cascades.add(cells.cells().describe(i))));
    return cascades;
  }

  /** Text that differs whenever the bits do. */
  static String spell(Object value) {
    if (value instanceof List<?> list) {
      return list.stream().map(GoldenArray::spell).toList().toString();
    } else if (value instanceof Float single) {
      return "f" + Float.floatToRawIntBits(single);
    } else if (value instanceof Double wide) {
      return "d" + Double.doubleToRawLongBits(wide);
    } else if (value instanceof String text) {
      return spell(text.getBytes(StandardCharsets.UTF_8));
    }
    return value instanceof byte[] bytes
        ? "x" + HexFormat.of().formatHex(bytes)
        : String.valueOf(value);
  }

  private void scan(ReadTime time, BiConsumer<ArraySchema, ShownCells> tiles) {
    Snapshot snapshot = stored().latest();
    ArraySchema schema = snapshot.schema();
    List<Integer> columns = IntStream.range(0, schema.columnCount()).boxed().toList();
    Query query = new Query(schema, time, Filter.Constant.ALL, columns);
    Split all = ScanPlan.of(query, snapshot).whole();
    SplitReader reader =
        new SplitReader(new TileFiles(log.storage(), schema), query, all, Long.MAX_VALUE);
    for (ShownCells cells = reader.next(); cells != null; cells = reader.next()) {
      tiles.accept(schema, cells);
    }
  }
}
