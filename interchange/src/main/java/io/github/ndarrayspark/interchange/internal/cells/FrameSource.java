package io.github.ndarrayspark.interchange.internal.cells;

import io.github.ndarrayspark.format.internal.filter.Filter;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.IntVector;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.interchange.internal.base.ArraySource;
import io.github.ndarrayspark.interchange.internal.base.BatchReader;
import io.github.ndarrayspark.interchange.internal.base.Hyperslab;
import io.github.ndarrayspark.interchange.internal.base.SourceAxis;
import io.github.ndarrayspark.interchange.internal.base.SourceSplit;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.hadoop.conf.Configuration;

/** A table of cells or features, as an array with one dimension. */
final class FrameSource implements ArraySource {
  private static final long SPLIT_ROWS = 1 << 17;

  private final long length;
  private final List<Annotation> annotations;
  private final ArraySchema schema;

  FrameSource(Configuration conf, Annotations frame, List<String> columns) {
    Map<String, Annotation> attributes = new LinkedHashMap<>();
    SourceAxis axis = frame.axis(conf, attributes);
    Set<String> taken = new HashSet<>(List.of(frame.dimension(), axis.name()));
    for (String column : columns) {
      // Tables tell `Barcode` from `barcode`, and may have either; SQL does not.
      String name = column;
      for (int attempt = 2; !taken.add(name.toLowerCase(Locale.ROOT)); attempt++) {
        name = column + "_" + attempt;
      }
      attributes.put(name, frame.columns().get(column).get());
    }
    List<Field> fields = new ArrayList<>();
    attributes.forEach((name, annotation) -> fields.add(Field.of(name, annotation.type())));
    this.length = frame.length();
    this.annotations = List.copyOf(attributes.values());
    this.schema = ArraySchema.array(SourceAxis.tiled(List.of(axis), 1), fields);
  }

  @Override
  public ArraySchema schema() {
    return schema;
  }

  @Override
  public List<SourceSplit> splits(Filter filter, int parallelism) {
    return LongStream.iterate(0, start -> start < length, start -> start + SPLIT_ROWS)
        .mapToObj(start -> Hyperslab.whole(1).with(0, start, Math.min(length, start + SPLIT_ROWS)))
        .filter(rows -> rows.mayMatch(filter))
        .<SourceSplit>map(rows -> new Rows(annotations, (int) rows.start(0), (int) rows.stop(0)))
        .toList();
  }

  private record Rows(List<Annotation> annotations, int start, int stop) implements SourceSplit {
    @Override
    public long cells() {
      return (long) stop - start;
    }

    @Override
    public BatchReader open(Configuration conf, int[] columns, Filter filter) {
      List<Vector> vectors = Arrays.stream(columns).mapToObj(each -> read(conf, each)).toList();
      Deque<BatchReader.CellBatch> batches =
          new ArrayDeque<>(List.of(new BatchReader.CellBatch(stop - start, vectors)));
      return new BatchReader() {
        @Override
        public CellBatch next() {
          return batches.poll();
        }

        @Override
        public long bytesRead() {
          return 0;
        }

        @Override
        public void close() {}
      };
    }

    private Vector read(Configuration conf, int column) {
      return column == 0
          ? new IntVector(DType.INT32, IntStream.range(start, stop).toArray(), stop - start, null)
          : annotations.get(column - 1).read(conf, start, stop);
    }
  }
}
