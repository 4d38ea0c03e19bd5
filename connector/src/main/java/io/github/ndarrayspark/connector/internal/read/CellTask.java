package io.github.ndarrayspark.connector.internal.read;

import io.github.ndarrayspark.connector.internal.access.TaskStorage;
import io.github.ndarrayspark.format.internal.file.ReadCounters;
import io.github.ndarrayspark.format.internal.file.TileFiles;
import io.github.ndarrayspark.format.internal.scan.Query;
import io.github.ndarrayspark.format.internal.scan.ShownCells;
import io.github.ndarrayspark.format.internal.scan.Split;
import io.github.ndarrayspark.format.internal.scan.SplitReader;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarBatch;

/** Reads the cells of one split as rows of the given fields. */
record CellTask(
    TaskStorage storage,
    Query query,
    Split split,
    StructType fields,
    Map<String, Integer> levels,
    long limit)
    implements BatchTask {
  @Override
  public Supplier<ColumnarBatch> open(Consumer<ReadCounters> counters) {
    TileFiles files = storage.files(query.schema());
    counters.accept(files.counters());
    SplitReader reader = new SplitReader(files, query, split, limit);
    List<CellColumn> columns =
        Arrays.stream(fields.fields())
            .map(field -> new CellColumn(query.schema(), field, levels.get(field.name())))
            .toList();
    return () -> {
      ShownCells cells = reader.next();
      return cells == null
          ? null
          : new ColumnarBatch(
              columns.stream().map(column -> column.read(cells)).toArray(ColumnVector[]::new),
              cells.count());
    };
  }
}
