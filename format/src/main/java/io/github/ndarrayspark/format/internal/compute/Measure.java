package io.github.ndarrayspark.format.internal.compute;

import io.github.ndarrayspark.format.internal.file.FileRanges;
import io.github.ndarrayspark.format.internal.filter.ColumnRange;
import io.github.ndarrayspark.format.internal.log.DataFile;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Dimension;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.type.Physical;
import io.github.ndarrayspark.format.internal.vector.Values;
import java.io.Serializable;
import java.util.List;

/**
 * One aggregate of a reduction, with the meaning that Spark SQL gives it.
 *
 * @param column unused by COUNT_ALL
 */
public record Measure(Kind kind, int column) implements Serializable {
  /** The aggregate functions. */
  public enum Kind {
    COUNT_ALL,
    COUNT,
    SUM,
    AVG,
    MIN,
    MAX
  }

  public DType type(ArraySchema schema) {
    return switch (kind) {
      case COUNT_ALL, COUNT -> DType.INT64;
      case SUM -> schema.storedType(column).isInteger() ? DType.INT64 : DType.FLOAT64;
      case AVG -> DType.FLOAT64;
      case MIN, MAX -> schema.storedType(column);
    };
  }

  /**
   * Whether tiles can compute it over these files. An integer sum must be unable to overflow, which
   * leaves what then happens to the query engine.
   */
  public boolean isComputable(ArraySchema schema, List<DataFile> files) {
    if (kind == Kind.COUNT_ALL || kind == Kind.COUNT) {
      return true;
    }
    DType type = schema.storedType(column);
    if (column < schema.rank() && schema.dimensions().get(column) instanceof Dimension.Labelled) {
      return false;
    } else if (kind == Kind.MIN || kind == Kind.MAX) {
      return Values.hasKeys(type);
    }
    return type.isFloating()
        || (type.isInteger()
            && files.stream().mapToDouble(file -> greatestSum(file, type)).sum() < 0x1p62);
  }

  private double greatestSum(DataFile file, DType type) {
    ColumnRange range = new FileRanges(file).range(column);
    double widest = type.physical() == Physical.INT ? 0x1p31 : 0x1p63;
    return (double) file.cells()
        * (range == null
            ? widest
            : Math.max(Math.abs((double) range.min()), Math.abs((double) range.max())));
  }
}
