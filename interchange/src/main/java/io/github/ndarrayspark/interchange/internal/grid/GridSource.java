package io.github.ndarrayspark.interchange.internal.grid;

import io.github.ndarrayspark.format.internal.filter.Filter;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Dimension;
import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.interchange.internal.base.ArraySource;
import io.github.ndarrayspark.interchange.internal.base.Region;
import io.github.ndarrayspark.interchange.internal.base.SourceAxis;
import io.github.ndarrayspark.interchange.internal.base.Split;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Variables on one grid, from one file or from several that follow each other in time. */
public final class GridSource implements ArraySource {
  private static final long MIN_SPLIT_CELLS = 1 << 18;
  private static final long MAX_SPLIT_CELLS = 1 << 24;
  private static final long MAX_SPLITS = 50_000;

  private final List<GridFile> grids;
  private final ArraySchema schema;

  /** Joins one or more files. Those without any time step yet are passed over. */
  public GridSource(List<GridFile> files) {
    List<GridFile> filled = files.stream().filter(grid -> grid.region().cells() > 0).toList();
    this.grids = TimeJoin.order(filled.isEmpty() ? files.subList(0, 1) : filled);
    List<SourceAxis> axes = new ArrayList<>(TimeJoin.axes(grids));
    if (!axes.isEmpty()) {
      SourceAxis first = axes.get(0);
      Map<String, String> metadata = new HashMap<>(first.metadata());
      metadata.put(Descriptions.DATASET, grids.get(0).side().describe(grids.size() == 1));
      axes.set(0, new SourceAxis(first.name(), first.length(), first.labels(), metadata));
    }
    this.schema = ArraySchema.array(SourceAxis.tiled(axes, 1), grids.get(0).fields());
  }

  @Override
  public ArraySchema schema() {
    return schema;
  }

  @Override
  public List<Split> splits(Filter filter, int parallelism) {
    long total = grids.stream().mapToLong(grid -> grid.region().cells()).sum();
    long share = Math.max(MIN_SPLIT_CELLS, total / Math.max(1, parallelism));
    long maxCells = Math.max(Math.min(share, MAX_SPLIT_CELLS), total / MAX_SPLITS);
    List<DType> types = schema.dimensions().stream().map(Dimension::storedType).toList();
    List<Split> splits = new ArrayList<>();
    long[] origin = new long[schema.rank()];
    for (GridFile grid : grids) {
      List<GridColumn> columns = inSchemaOrder(grid);
      Pieces pieces =
          new Pieces(
              grid.region(),
              region -> region.plus(origin).mayMatch(filter),
              maxCells,
              List.of(GridSplit.unit(columns, schema.rank())));
      for (Region region = pieces.next(); region != null; region = pieces.next()) {
        splits.add(new GridSplit(types, columns, region, origin));
      }
      if (grids.size() > 1) {
        int time = grids.get(0).timeAxis();
        origin[time] += grid.axes().get(time).length();
      }
    }
    return splits;
  }

  @Override
  public Optional<long[]> denseChunkShape() {
    return Optional.of(GridSplit.unit(inSchemaOrder(grids.get(0)), schema.rank()));
  }

  private List<GridColumn> inSchemaOrder(GridFile grid) {
    List<String> names = grid.fields().stream().map(Field::name).toList();
    return schema.attributes().stream()
        .map(field -> grid.columns().get(names.indexOf(field.name())))
        .toList();
  }
}
