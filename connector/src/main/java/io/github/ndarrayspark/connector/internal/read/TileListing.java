package io.github.ndarrayspark.connector.internal.read;

import io.github.ndarrayspark.connector.internal.access.ArrayRef;
import io.github.ndarrayspark.connector.internal.access.TaskStorage;
import io.github.ndarrayspark.connector.internal.column.SparkColumns;
import io.github.ndarrayspark.connector.internal.convert.Schemas;
import io.github.ndarrayspark.connector.internal.convert.Times;
import io.github.ndarrayspark.format.internal.file.Fetch;
import io.github.ndarrayspark.format.internal.file.ReadCounters;
import io.github.ndarrayspark.format.internal.file.Tile;
import io.github.ndarrayspark.format.internal.file.TileCells;
import io.github.ndarrayspark.format.internal.file.TileFiles;
import io.github.ndarrayspark.format.internal.filter.ColumnRange;
import io.github.ndarrayspark.format.internal.filter.Filter;
import io.github.ndarrayspark.format.internal.log.DataFile;
import io.github.ndarrayspark.format.internal.log.Snapshot;
import io.github.ndarrayspark.format.internal.scan.Query;
import io.github.ndarrayspark.format.internal.scan.ReadTime;
import io.github.ndarrayspark.format.internal.scan.ScanPlan;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Dimension;
import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.format.internal.tile.Cells;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Values;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.format.internal.vector.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.spark.sql.connector.catalog.SupportsRead;
import org.apache.spark.sql.connector.catalog.TableCapability;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.connector.read.Scan;
import org.apache.spark.sql.connector.read.ScanBuilder;
import org.apache.spark.sql.connector.read.SupportsPushDownRequiredColumns;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.apache.spark.sql.vectorized.ColumnarBatch;

/** A table with one row for each stored tile that a read at some time may look at. */
public final class TileListing implements SupportsRead {
  private final ArrayRef array;
  private final ScanPlan plan;
  private final Map<String, Listed> columns = new LinkedHashMap<>();

  /** One value of a row, boxed as {@link VectorBuilder#add} takes it. */
  private interface Getter extends Serializable {
    Object get(Tile tile, TileFiles files);
  }

  private record Listed(Field field, Getter getter) implements Serializable {}

  public TileListing(ArrayRef array, Snapshot snapshot, ReadTime time) {
    this.array = array;
    ArraySchema schema = snapshot.schema();
    this.plan = ScanPlan.of(new Query(schema, time, Filter.Constant.ALL, List.of()), snapshot);
    add(Field.of("file", DType.STRING), (tile, files) -> tile.file().entry().path());
    add(Field.of("tile", DType.INT32), (tile, files) -> tile.number());
    add(Field.of("cells", DType.INT32), (tile, files) -> tile.cells());
    add(Field.of("is_full", DType.BOOL), (tile, files) -> tile.isFull());
    add(
        Field.of("bytes", DType.INT64),
        (tile, files) ->
            IntStream.range(Cells.FIRST_COLUMN, files.schema().columnCount())
                .mapToLong(tile::bytes)
                .sum());
    for (int column : schema.keyColumns()) {
      Field key = schema.field(column);
      if (ColumnRange.covers(schema.storedType(column))) {
        add(Field.of(key.name() + "_min", key.type()), (tile, files) -> bound(tile, column, false));
        add(Field.of(key.name() + "_max", key.type()), (tile, files) -> bound(tile, column, true));
      }
    }
    add(
        Field.of("_system_time_min", DType.TIMESTAMP),
        (tile, files) -> Times.microsOfMillis(tile.range(Cells.SYSTEM_TIME).min()));
    add(
        Field.of("_system_time_max", DType.TIMESTAMP),
        (tile, files) -> Times.microsOfMillis(tile.range(Cells.SYSTEM_TIME).max()));
    add(Field.of("encodings", DType.listOf(DType.STRING)), TileListing::encodings);
  }

  /** Adds a struct of the nine statistics of a column, as stored. */
  public TileListing withStatistics(int column) {
    add(
        TileStatistics.field(plan.query().schema(), column),
        (tile, files) -> TileStatistics.of(tile, files, column));
    return this;
  }

  @Override
  public String name() {
    return "tiles of " + array.name();
  }

  @Override
  @SuppressWarnings("deprecation") // Spark derives the newer columns() from it.
  public StructType schema() {
    return new StructType(
        columns.values().stream()
            .map(column -> Schemas.toStructField(column.field))
            .toArray(StructField[]::new));
  }

  @Override
  public Set<TableCapability> capabilities() {
    return Set.of(TableCapability.BATCH_READ);
  }

  @Override
  public ScanBuilder newScanBuilder(CaseInsensitiveStringMap options) {
    return new Listing();
  }

  private void add(Field field, Getter getter) {
    columns.put(field.name(), new Listed(field, getter));
  }

  private static Object bound(Tile tile, int column, boolean upper) {
    ColumnRange range = tile.range(column);
    if (tile.file().schema().rank() > column
        && tile.file().schema().dimensions().get(column) instanceof Dimension.Labelled axis) {
      range = ColumnRange.of(axis.labels().slice((int) range.min(), (int) range.max() + 1));
    }
    if (!range.hasValue() || range.minBytes() != null) {
      return upper ? range.maxBytes() : range.minBytes();
    }
    return Values.ofKey(
        tile.file().schema().field(column).type(), upper ? range.max() : range.min());
  }

  private static List<String> encodings(Tile tile, TileFiles files) {
    Fetch fetch = new Fetch(files);
    int[] stored =
        IntStream.range(0, files.schema().columnCount())
            .filter(column -> tile.bytes(column) > 0)
            .toArray();
    Arrays.stream(stored).forEach(column -> fetch.want(tile, column));
    fetch.start();
    TileCells cells = new TileCells(tile, fetch);
    return Arrays.stream(stored)
        .mapToObj(column -> files.schema().field(column).name() + ": " + cells.describe(column))
        .toList();
  }

  private record Task(
      TaskStorage storage,
      ArraySchema schema,
      List<DataFile> entries,
      StructType fields,
      List<Listed> columns)
      implements BatchTask {
    @Override
    public Supplier<ColumnarBatch> open(Consumer<ReadCounters> counters) {
      TileFiles files = storage.files(schema);
      counters.accept(files.counters());
      Iterator<DataFile> remaining = entries.iterator();
      return () -> remaining.hasNext() ? batch(files.open(remaining.next()).tiles(), files) : null;
    }

    private ColumnarBatch batch(List<Tile> tiles, TileFiles files) {
      List<Vector> vectors =
          columns.stream()
              .map(
                  column ->
                      Vectors.of(
                          column.field.type(),
                          tiles.stream().map(tile -> column.getter.get(tile, files)).toList()))
              .toList();
      return SparkColumns.batch(fields, vectors, tiles.size());
    }
  }

  /** Prunes columns, since only the encodings need the tiles' own bytes. */
  private final class Listing extends TileScan implements SupportsPushDownRequiredColumns {
    private static final int FILES_IN_TASK = 16;

    private StructType fields = schema();

    @Override
    public void pruneColumns(StructType required) {
      // Spark may ask for only some fields of a struct, and picks them itself if it is given all.
      fields =
          new StructType(
              Arrays.stream(required.fieldNames())
                  .map(schema()::apply)
                  .toArray(StructField[]::new));
    }

    @Override
    public Scan build() {
      return this;
    }

    @Override
    public StructType readSchema() {
      return fields;
    }

    @Override
    public String description() {
      return name();
    }

    @Override
    protected long estimatedRows() {
      return plan.files().stream().mapToLong(DataFile::tiles).sum();
    }

    @Override
    public InputPartition[] planInputPartitions() {
      List<Listed> wanted = Arrays.stream(fields.fieldNames()).map(columns::get).toList();
      List<DataFile> files = plan.files();
      TaskStorage storage = array.forTasks();
      return IntStream.iterate(0, from -> from < files.size(), from -> from + FILES_IN_TASK)
          .mapToObj(
              from ->
                  List.copyOf(files.subList(from, Math.min(files.size(), from + FILES_IN_TASK))))
          .map(entries -> new Task(storage, plan.query().schema(), entries, fields, wanted))
          .toArray(InputPartition[]::new);
    }
  }
}
