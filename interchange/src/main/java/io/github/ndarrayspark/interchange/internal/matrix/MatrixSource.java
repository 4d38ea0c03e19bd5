package io.github.ndarrayspark.interchange.internal.matrix;

import io.github.ndarrayspark.format.internal.filter.Filter;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.interchange.internal.base.ArraySource;
import io.github.ndarrayspark.interchange.internal.base.Hyperslab;
import io.github.ndarrayspark.interchange.internal.base.SourceAxis;
import io.github.ndarrayspark.interchange.internal.base.SourceErrors;
import io.github.ndarrayspark.interchange.internal.base.SourceOptions;
import io.github.ndarrayspark.interchange.internal.base.SourceSplit;
import io.github.ndarrayspark.interchange.internal.grid.Variable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** A Matrix Market file, with its 10x Genomics names where they lie beside it. */
public final class MatrixSource implements ArraySource {
  private static final List<String> FEATURE_COLUMNS =
      List.of("feature", "feature_name", "feature_type");
  private static final long MIN_SPLIT_BYTES = 1 << 20;
  private static final long MAX_SPLIT_BYTES = 1 << 27;

  private final Path path;
  private final MatrixHeader header;
  private final long length;
  private final boolean splittable;
  private final List<MatrixSplit.Lookup> lookups = new ArrayList<>();
  private final ArraySchema schema;

  private MatrixSource(
      Configuration conf,
      Path path,
      MatrixHeader header,
      MatrixLines lines,
      List<String> variables) {
    this.path = path;
    this.header = header;
    this.length = lines.fileLength();
    this.splittable = !lines.isCompressed() && !header.dense();
    List<Vector> features = TenxNames.read(conf, path, header.rows(), "features", "genes");
    List<Vector> barcodes = TenxNames.read(conf, path, header.columns(), "barcodes");
    Map<String, MatrixSplit.Lookup> offered = new LinkedHashMap<>();
    offered.put(Variable.UNNAMED, MatrixSplit.Lookup.VALUE);
    List<SourceAxis> axes =
        List.of(
            axis(0, SourceAxis.numbered("row", header.rows()), FEATURE_COLUMNS, features, offered),
            axis(
                1,
                SourceAxis.numbered("col", header.columns()),
                List.of("barcode"),
                barcodes,
                offered));
    List<Field> fields = new ArrayList<>();
    for (String wanted : variables.isEmpty() ? offered.keySet() : variables) {
      String name = wanted.toLowerCase(Locale.ROOT);
      if (!offered.containsKey(name)) {
        throw SourceErrors.invalid(
            "%s has no variable `%s`. Use one of %s.".formatted(path, wanted, offered.keySet()));
      }
      lookups.add(offered.get(name));
      fields.add(Field.of(name, name.equals(Variable.UNNAMED) ? header.type() : DType.STRING));
    }
    double positions = (double) header.rows() * (double) header.columns();
    double density = Math.min(1, (double) Math.max(1, header.cells()) / positions);
    this.schema = ArraySchema.array(SourceAxis.tiled(axes, density), fields);
  }

  /** The matrix in a file, or nothing where the file is of another format. */
  public static Optional<ArraySource> open(Configuration conf, Path path, SourceOptions options) {
    try (MatrixLines lines = new MatrixLines(conf, path, 0)) {
      return MatrixHeader.read(lines, path)
          .map(header -> new MatrixSource(conf, path, header, lines, options.variables()));
    }
  }

  @Override
  public ArraySchema schema() {
    return schema;
  }

  @Override
  public List<SourceSplit> splits(Filter filter, int parallelism) {
    Hyperslab whole = Hyperslab.whole(header.rows(), header.columns());
    if (!whole.mayMatch(filter)) {
      return List.of();
    }
    long share = Math.max(MIN_SPLIT_BYTES, length / Math.max(1, parallelism));
    long count = splittable ? 1 + (length - 1) / Math.min(share, MAX_SPLIT_BYTES) : 1;
    long step = length / count;
    List<SourceSplit> splits = new ArrayList<>();
    for (long i = 0; i < count; i++) {
      long stop = i == count - 1 ? Long.MAX_VALUE : (i + 1) * step;
      splits.add(
          new MatrixSplit(
              path.toString(), header, lookups, i * step, stop, header.cells() / count));
    }
    return splits;
  }

  /** Labels an axis with a list's first column if it can, and offers the others as attributes. */
  private static SourceAxis axis(
      int number,
      SourceAxis numbered,
      List<String> names,
      List<Vector> list,
      Map<String, MatrixSplit.Lookup> offered) {
    boolean labelled =
        !list.isEmpty()
            && numbered.length() <= SourceAxis.MAX_LABELS
            && SourceAxis.canLabel(list.get(0));
    for (int i = labelled ? 1 : 0; i < Math.min(names.size(), list.size()); i++) {
      offered.put(names.get(i), new MatrixSplit.Lookup(number, list.get(i)));
    }
    return labelled
        ? new SourceAxis(names.get(0), numbered.length(), list.get(0), Map.of())
        : numbered;
  }
}
