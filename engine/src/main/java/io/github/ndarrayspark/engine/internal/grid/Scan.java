package io.github.ndarrayspark.engine.internal.grid;

import io.github.ndarrayspark.connector.internal.access.ArrayRef;
import io.github.ndarrayspark.connector.internal.access.TaskStorage;
import io.github.ndarrayspark.engine.internal.batch.Batch;
import io.github.ndarrayspark.engine.internal.batch.Batches;
import io.github.ndarrayspark.engine.internal.batch.Column;
import io.github.ndarrayspark.engine.internal.batch.Layout;
import io.github.ndarrayspark.engine.internal.batch.Region;
import io.github.ndarrayspark.engine.internal.batch.Rows;
import io.github.ndarrayspark.engine.internal.batch.Source;
import io.github.ndarrayspark.format.internal.encoding.Coded;
import io.github.ndarrayspark.format.internal.encoding.Scratch;
import io.github.ndarrayspark.format.internal.file.FileRanges;
import io.github.ndarrayspark.format.internal.file.Tile;
import io.github.ndarrayspark.format.internal.file.TileCells;
import io.github.ndarrayspark.format.internal.file.TileFiles;
import io.github.ndarrayspark.format.internal.filter.Filter;
import io.github.ndarrayspark.format.internal.filter.Filters;
import io.github.ndarrayspark.format.internal.filter.KeySet;
import io.github.ndarrayspark.format.internal.log.DataFile;
import io.github.ndarrayspark.format.internal.scan.Query;
import io.github.ndarrayspark.format.internal.scan.ScanPlan;
import io.github.ndarrayspark.format.internal.scan.ShownCells;
import io.github.ndarrayspark.format.internal.scan.Split;
import io.github.ndarrayspark.format.internal.scan.SplitReader;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Dimension;
import io.github.ndarrayspark.format.internal.tile.Box;
import io.github.ndarrayspark.format.internal.tile.Cells;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.type.Physical;
import io.github.ndarrayspark.format.internal.vector.Values;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * The stored cells of an array. Its axes are the dimensions that have keys; a table without
 * dimensions has one axis, which numbers its files so that tasks can share them.
 */
public final class Scan implements Grid {
  private static final java.util.concurrent.atomic.AtomicInteger NUMBERS =
      new java.util.concurrent.atomic.AtomicInteger();

  private final int number = NUMBERS.incrementAndGet();
  private final transient ScanPlan plan;
  private final transient ArrayRef array;
  private final String description;
  private final Query query;
  private final List<Integer> dimensions;
  private final Density density;
  private final Region domain;
  private TaskStorage storage;

  /** Gives the columns that the plan's query names, none of which may be an axis. */
  public Scan(ArrayRef array, ScanPlan plan, String conditions) {
    this.array = array;
    this.plan = plan;
    this.description = "Scan " + array.name() + " " + conditions;
    this.query = plan.query();
    ArraySchema schema = query.schema();
    this.dimensions = axesOf(schema);
    List<DataFile> files = plan.files();
    this.density =
        new Density(
            isTable()
                ? List.of(new Density.Ruler(null))
                : dimensions.stream()
                    .map(axis -> new Density.Ruler(schema.dimensions().get(axis)))
                    .toList(),
            files,
            IntStream.range(0, files.size())
                .mapToObj(
                    i ->
                        isTable() ? new Region(List.of(KeySet.between(i, i))) : boxOf(files.get(i)))
                .toList());
    this.domain =
        new Region(
            IntStream.range(0, isTable() ? 1 : dimensions.size()).mapToObj(this::keysOf).toList());
  }

  /** The dimensions that become axes. */
  public static List<Integer> axesOf(ArraySchema schema) {
    return IntStream.range(0, schema.rank())
        .filter(column -> !(schema.dimensions().get(column) instanceof Dimension.Text))
        .boxed()
        .toList();
  }

  /** Only on the driver. */
  public ScanPlan plan() {
    return plan;
  }

  int number() {
    return number;
  }

  /** The stored column behind one of its own, or behind the coordinates of an axis; or -1. */
  int stored(Source source) {
    if (source instanceof Source.Cell cell) {
      return Math.max(-1, query.columns().get(cell.column()));
    }
    return source instanceof Source.Coordinate coordinate ? dimensions.get(coordinate.axis()) : -1;
  }

  /** The dimension that an axis stands for. */
  int dimension(int axis) {
    return dimensions.get(axis);
  }

  /** On the driver, the files of a task. */
  Split split(Region region) {
    storage = storage == null ? array.forTasks() : storage;
    if (!isTable()) {
      return (region.equals(domain) ? plan : plan.and(filterOf(region))).whole();
    }
    Split all = plan.whole();
    int end = (int) Math.min(all.parts().size(), region.last(0) + 1);
    return new Split(List.copyOf(all.parts().subList((int) region.first(0), end)), all.rivals());
  }

  @Override
  public Region domain() {
    return domain;
  }

  @Override
  public List<DType> types() {
    return query.columns().stream().map(column -> Cells.typeOf(query.schema(), column)).toList();
  }

  @Override
  public boolean isUnique() {
    return !query.schema().allowsDuplicates() && dimensions.size() == query.schema().rank();
  }

  @Override
  public List<Input> inputs(Region region) {
    return List.of();
  }

  @Override
  public double cells(Region region) {
    return density.cells(region);
  }

  @Override
  public double work(Region region) {
    return density.cellsOfTiles(region) * Math.max(1, query.columns().size());
  }

  @Override
  public LongStream borders(int axis, long first, long last) {
    return density.borders(axis, first, last);
  }

  @Override
  public String describe() {
    return description;
  }

  @Override
  public Reader open(Task task) {
    return open(task, (tile, cells) -> false);
  }

  /**
   * Leaves out the whole tiles that the caller settles. It is offered each with null for the cells,
   * to try its statistics, and then with its encoded cells.
   */
  Reader open(Task task, BiPredicate<Tile, TileCells> settles) {
    Split all = task.split(number);
    if (all.parts().isEmpty()) {
      return region -> Batches.NONE;
    }
    TileFiles files = storage.files(query.schema());
    task.opened(files);
    List<Integer> fetched = Stream.concat(query.columns().stream(), dimensions.stream()).toList();
    Query withKeys = new Query(query.schema(), query.time(), query.filter(), fetched);
    List<Scratch> scratches = Stream.generate(Scratch::new).limit(query.columns().size()).toList();
    return region -> {
      List<Split.Part> parts =
          all.parts().stream()
              .filter(part -> isTable() || !boxOf(part.file()).and(region).isEmpty())
              .toList();
      SplitReader tiles =
          new SplitReader(
              files,
              withKeys.and(filterOf(region)),
              new Split(parts, all.rivals()),
              Long.MAX_VALUE,
              tile -> settles.test(tile, null));
      return () -> {
        ShownCells cells;
        do {
          task.checkNotKilled();
          cells = tiles.next();
        } while (cells != null
            && cells.positions() == null
            && settles.test(cells.cells().tile(), cells.cells()));
        return cells == null ? null : batchOf(cells, scratches);
      };
    };
  }

  /** A full tile keeps its shape unless few of its cells are wanted. */
  private Batch batchOf(ShownCells cells, List<Scratch> scratches) {
    Box box = cells.cells().box();
    boolean keepsShape = box != null && cells.count() >= box.cells() / 4;
    List<Column> columns = new ArrayList<>();
    for (int i = 0; i < scratches.size(); i++) {
      int[] positions = keepsShape ? null : cells.positions();
      columns.add(columnOf(cells.cells(), query.columns().get(i), positions, scratches.get(i)));
    }
    if (keepsShape) {
      return new Batch(Layout.of(box), columns, new Rows(cells.positions(), cells.count()));
    }
    return Batch.whole(
        Layout.listed(
            domain.rank(),
            axis ->
                isTable()
                    ? new long[cells.count()]
                    : Values.keys(cells.column(dimensions.get(axis), Scratch.NONE)),
            cells.count()),
        columns);
  }

  /** Strings keep their dictionary, so that each is copied and hashed once a tile. */
  private Column columnOf(TileCells cells, int column, int[] positions, Scratch scratch) {
    boolean isText = Cells.typeOf(query.schema(), column).physical() == Physical.BYTES;
    Coded coded = isText ? cells.compute(column, array -> array.coded(scratch)) : null;
    if (coded == null) {
      return Column.of(cells.column(column, positions, scratch));
    }
    int[] codes = coded.codes();
    for (int i = 0; positions != null && i < positions.length; i++) {
      codes[i] = codes[positions[i]];
    }
    return new Column(coded.dictionary(), codes, coded.hasNulls());
  }

  private boolean isTable() {
    return query.schema().rank() == 0;
  }

  private KeySet keysOf(int axis) {
    KeySet keys = density.hull(axis);
    if (!isTable()) {
      keys =
          KeySet.intersection(List.of(keys, Filters.keysOf(query.filter(), dimensions.get(axis))));
    }
    // Without cells any one key will do, and every axis with labels has this one.
    return keys.intervals() == 0 ? KeySet.between(0, 0) : keys;
  }

  private Region boxOf(DataFile file) {
    FileRanges ranges = new FileRanges(file);
    return new Region(
        dimensions.stream()
            .map(ranges::range)
            .map(range -> KeySet.between(range.min(), range.max()))
            .toList());
  }

  private Filter filterOf(Region region) {
    return Filters.and(
        IntStream.range(0, dimensions.size())
            .filter(axis -> !region.keys(axis).equals(domain.keys(axis)))
            .<Filter>mapToObj(axis -> new Filter.InKeys(dimensions.get(axis), region.keys(axis)))
            .toList());
  }
}
