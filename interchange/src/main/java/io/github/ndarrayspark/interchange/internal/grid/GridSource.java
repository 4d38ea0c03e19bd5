package io.github.ndarrayspark.interchange.internal.grid;

import io.github.ndarrayspark.format.internal.filter.Filter;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Dimension;
import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.interchange.internal.base.ArraySource;
import io.github.ndarrayspark.interchange.internal.base.Hyperslab;
import io.github.ndarrayspark.interchange.internal.base.SourceAxis;
import io.github.ndarrayspark.interchange.internal.base.SourceOptions;
import io.github.ndarrayspark.interchange.internal.base.SourceSplit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Variables on one grid, from one file or from several that are joined. */
public final class GridSource implements ArraySource {
  private static final Logger LOG = LoggerFactory.getLogger(GridSource.class);
  private static final long MIN_SPLIT_CELLS = 1 << 18;
  private static final long MAX_SPLIT_CELLS = 1 << 24;
  private static final long MAX_SPLITS = 50_000;

  private final List<Join.Part> parts;
  private final ArraySchema schema;

  private GridSource(
      List<SourceAxis> joined,
      List<Field> fields,
      List<Join.Part> parts,
      GridFile first,
      boolean alone) {
    List<SourceAxis> axes = new ArrayList<>(joined);
    if (!axes.isEmpty()) {
      SourceAxis lead = axes.get(0);
      Map<String, String> metadata = new HashMap<>(lead.metadata());
      List<String> names = axes.stream().map(SourceAxis::name).toList();
      metadata.put(Descriptions.DATASET, first.side().describe(alone, names));
      axes.set(0, new SourceAxis(lead.name(), lead.length(), lead.labels(), metadata));
    }
    this.parts = parts;
    this.schema = ArraySchema.array(SourceAxis.tiled(axes, 1), fields);
  }

  /**
   * Joins one or more files. Those without any time step yet are passed over, and so are those with
   * none of the variables that are named.
   *
   * @param contents each file's variables, in the order of the files' names
   */
  public static GridSource of(
      Configuration conf, Map<String, List<Variable>> contents, SourceOptions options) {
    List<GridFile> files = new ArrayList<>();
    VariableChoice.share(contents, options.variables())
        .forEach(
            (file, names) -> {
              if (files.isEmpty()) {
                VariableChoice.of(file, contents.get(file), names).values().stream()
                    .flatMap(variable -> RangeWarning.of(conf, variable, options).stream())
                    .forEach(warning -> LOG.warn("{}: {}", file, warning));
              }
              files.add(GridFile.of(conf, file, contents.get(file), options.withVariables(names)));
            });
    List<GridFile> filled = files.stream().filter(file -> file.region().cells() > 0).toList();
    GridFile first = (filled.isEmpty() ? files : filled).get(0);
    if (filled.size() > 1 || (filled.size() == 1 && !options.joinAlong().isEmpty())) {
      Join join = new Join(filled, options);
      return new GridSource(join.axes(), join.fields(), join.parts(), first, false);
    }
    Join.Part whole = new Join.Part(first.columns(), first.region(), first.region().origin());
    return new GridSource(first.axes(), first.fields(), List.of(whole), first, true);
  }

  @Override
  public ArraySchema schema() {
    return schema;
  }

  @Override
  public List<SourceSplit> splits(Filter filter, int parallelism) {
    long total = parts.stream().mapToLong(part -> part.region().cells()).sum();
    long share = Math.max(MIN_SPLIT_CELLS, total / Math.max(1, parallelism));
    long maxCells = Math.max(Math.min(share, MAX_SPLIT_CELLS), total / MAX_SPLITS);
    List<DType> types = schema.dimensions().stream().map(Dimension::storedType).toList();
    List<SourceSplit> splits = new ArrayList<>();
    for (Join.Part part : parts) {
      Halving pieces =
          new Halving(
              part.region(),
              region -> region.plus(part.origin()).mayMatch(filter),
              maxCells,
              List.of(GridSplit.unit(part.columns(), schema.rank())));
      for (Hyperslab region = pieces.next(); region != null; region = pieces.next()) {
        splits.add(new GridSplit(types, part.columns(), region, part.origin()));
      }
    }
    return splits;
  }

  @Override
  public Optional<long[]> denseChunkShape() {
    return Optional.of(GridSplit.unit(parts.get(0).columns(), schema.rank()));
  }
}
