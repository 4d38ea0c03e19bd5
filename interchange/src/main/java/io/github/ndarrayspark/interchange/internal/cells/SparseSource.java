package io.github.ndarrayspark.interchange.internal.cells;

import io.github.ndarrayspark.format.internal.filter.Filter;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.interchange.internal.base.ArraySource;
import io.github.ndarrayspark.interchange.internal.base.Hyperslab;
import io.github.ndarrayspark.interchange.internal.base.SourceAxis;
import io.github.ndarrayspark.interchange.internal.base.SourceSplit;
import io.github.ndarrayspark.interchange.internal.grid.Halving;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;

/** A compressed matrix with the names of its rows and columns. Only its entries are cells. */
final class SparseSource implements ArraySource {
  private static final long MIN_SPLIT_ENTRIES = 1 << 18;
  private static final long MAX_SPLIT_ENTRIES = 1 << 23;

  private final CompressedMatrix matrix;
  private final long[] starts;
  private final double density;
  private final List<SparseSplit.Lookup> lookups = new ArrayList<>();
  private final ArraySchema schema;

  /**
   * Reads the names and the matrix's index.
   *
   * @param described columns of the first frame that are to follow the value
   */
  SparseSource(
      Configuration conf,
      String name,
      CompressedMatrix matrix,
      List<Annotations> frames,
      List<String> described) {
    this.matrix = matrix;
    this.starts = matrix.readStarts(conf);
    List<SourceAxis> axes = new ArrayList<>();
    List<Field> fields = new ArrayList<>(List.of(Field.of(name, matrix.values().type())));
    for (int axis = 0; axis < 2; axis++) {
      Annotations frame = frames.get(axis);
      Map<String, Annotation> attributes = new LinkedHashMap<>();
      axes.add(frame.axis(conf, attributes));
      if (axis == 0) {
        described.forEach(column -> attributes.put(column, frame.columns().get(column).get()));
      }
      for (var attribute : attributes.entrySet()) {
        fields.add(Field.of(attribute.getKey(), attribute.getValue().type()));
        lookups.add(new SparseSplit.Lookup(axis, attribute.getValue()));
      }
    }
    double positions = Math.max(1, (double) matrix.shape()[0] * (double) matrix.shape()[1]);
    this.density = Math.min(1, (double) Math.max(1, matrix.values().length()) / positions);
    this.schema = ArraySchema.array(SourceAxis.tiled(axes, density), fields);
  }

  @Override
  public ArraySchema schema() {
    return schema;
  }

  @Override
  public List<SourceSplit> splits(Filter filter, int parallelism) {
    long share = Math.max(MIN_SPLIT_ENTRIES, matrix.values().length() / Math.max(1, parallelism));
    int major = matrix.major();
    long[] run = matrix.shape().clone();
    run[major] = 1;
    Halving pieces =
        new Halving(
            Hyperslab.whole(matrix.shape()),
            region -> region.mayMatch(filter),
            (long) ((double) Math.min(share, MAX_SPLIT_ENTRIES) / density),
            List.of(run));
    List<SourceSplit> splits = new ArrayList<>();
    for (Hyperslab region = pieces.next(); region != null; region = pieces.next()) {
      int first = (int) region.start(major);
      long[] own = Arrays.copyOfRange(starts, first, (int) region.stop(major) + 1);
      splits.add(new SparseSplit(matrix, lookups, first, own));
    }
    return splits;
  }
}
