package io.github.ndarrayspark.engine.internal.reduce;

import io.github.ndarrayspark.connector.internal.convert.Schemas;
import io.github.ndarrayspark.format.internal.file.Tile;
import io.github.ndarrayspark.format.internal.filter.ColumnRange;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Values;
import java.util.Collections;
import java.util.List;
import org.apache.spark.sql.catalyst.expressions.BoundReference;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.aggregate.Average;
import org.apache.spark.sql.catalyst.expressions.aggregate.Count;
import org.apache.spark.sql.catalyst.expressions.aggregate.DeclarativeAggregate;
import org.apache.spark.sql.catalyst.expressions.aggregate.Max;
import org.apache.spark.sql.catalyst.expressions.aggregate.Min;
import org.apache.spark.sql.catalyst.expressions.aggregate.Sum;
import org.apache.spark.sql.types.DataTypes;

/** Fills the buffers of simple aggregates from a tile's statistics, so that it need not be read. */
public final class Summaries {
  private Summaries() {}

  /** Whether the aggregate is of a kind that statistics can answer. */
  public static boolean mayAnswer(Measure measure) {
    if (!(measure instanceof Declared declared)
        || declared.merges()
        || declared.filter() != null
        || declared.function().children().size() != 1) {
      return false;
    }
    DeclarativeAggregate function = declared.function();
    Expression argument = function.children().head();
    if (function instanceof Count) {
      return argument instanceof BoundReference
          || (argument instanceof Literal literal && literal.value() != null);
    }
    DType type = Schemas.toType(argument.dataType());
    boolean adds =
        (function instanceof Average || function instanceof Sum)
            && (type.isFloating() || type.isInteger())
            && declared.stateTypes().stream().noneMatch(DataTypes.BooleanType::equals);
    boolean bounds = (function instanceof Min || function instanceof Max) && Values.hasKeys(type);
    return argument instanceof BoundReference && (adds || bounds);
  }

  /**
   * The buffer that a tile's cells would leave, or null if they must be read.
   *
   * @param column the stored column that the aggregate takes, if it takes any
   */
  public static List<Object> of(Declared measure, Tile tile, int column) {
    DeclarativeAggregate function = measure.function();
    if (measure.sources().isEmpty()) {
      return List.of((long) tile.cells());
    }
    long count = (long) tile.cells() - tile.nullCount(column);
    if (function instanceof Count) {
      return List.of(count);
    } else if (count == 0) {
      return function instanceof Average ? List.of(0.0, 0L) : Collections.singletonList(null);
    }
    DType type = tile.file().schema().storedType(column);
    ColumnRange range = tile.range(column);
    if (function instanceof Min || function instanceof Max) {
      long key = function instanceof Min ? range.min() : range.max();
      return List.of(Values.ofKey(type, key));
    }
    double reach = Math.max(Math.abs((double) range.min()), Math.abs((double) range.max()));
    if (column < tile.file().schema().rank()
        || (type.isInteger() && reach * (double) count >= 0x1p62)) {
      return null;
    }
    Number sum = tile.sum(column);
    return function instanceof Average ? List.of(sum.doubleValue(), count) : List.of(sum);
  }
}
