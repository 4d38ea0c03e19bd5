package io.github.ndarrayspark.engine.internal.reduce;

import io.github.ndarrayspark.connector.internal.convert.Schemas;
import io.github.ndarrayspark.format.internal.encoding.EncodedArray;
import io.github.ndarrayspark.format.internal.file.Tile;
import io.github.ndarrayspark.format.internal.file.TileCells;
import io.github.ndarrayspark.format.internal.filter.ColumnRange;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Values;
import java.math.BigInteger;
import java.util.Collections;
import java.util.List;
import org.apache.spark.sql.catalyst.expressions.BoundReference;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.UnscaledValue;
import org.apache.spark.sql.catalyst.expressions.aggregate.Average;
import org.apache.spark.sql.catalyst.expressions.aggregate.Count;
import org.apache.spark.sql.catalyst.expressions.aggregate.DeclarativeAggregate;
import org.apache.spark.sql.catalyst.expressions.aggregate.Max;
import org.apache.spark.sql.catalyst.expressions.aggregate.Min;
import org.apache.spark.sql.catalyst.expressions.aggregate.Sum;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DecimalType;

/**
 * Fills the buffers of simple aggregates from a tile's statistics or else from its encoded form, so
 * that it need not be decoded.
 */
public final class Summaries {
  private Summaries() {}

  /** Whether the aggregate is of a kind that can be answered so. */
  public static boolean mayAnswer(Measure measure) {
    if (!isPlain(measure)) {
      return false;
    }
    DeclarativeAggregate function = ((Declared) measure).function();
    return isOfNumbers(measure) || addsDecimals(function) || boundsBytes(function);
  }

  /** Whether it counts, or adds or bounds a column of Java's own numbers. */
  static boolean isOfNumbers(Measure measure) {
    if (!isPlain(measure)) {
      return false;
    }
    Declared declared = (Declared) measure;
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
   * @param cells null to try only the statistics
   * @param column the stored column that the aggregate takes, if it takes any
   */
  public static List<Object> of(Declared measure, Tile tile, TileCells cells, int column) {
    DeclarativeAggregate function = measure.function();
    if (measure.sources().isEmpty()) {
      return List.of((long) tile.cells());
    }
    long count = (long) tile.cells() - tile.nullCount(column);
    if (function instanceof Count) {
      return List.of(count);
    } else if (addsDecimals(function)) {
      Number sum = count == 0 || cells == null ? null : cells.compute(column, EncodedArray::sum);
      return sum == null ? null : decimalBuffer(measure, (BigInteger) sum, count);
    } else if (count == 0) {
      return function instanceof Average ? List.of(0.0, 0L) : Collections.singletonList(null);
    }
    DType type = tile.file().schema().storedType(column);
    if (boundsBytes(function)) {
      Object bound = bound(tile, cells, column, function instanceof Max);
      return bound == null ? null : List.of(bound);
    }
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

  private static boolean isPlain(Measure measure) {
    return measure instanceof Declared declared
        && !declared.merges()
        && declared.filter() == null
        && declared.function().children().size() == 1;
  }

  /**
   * Spark gives the sum ten more digits, so a tile cannot overflow it. Of few digits it adds the
   * unscaled values.
   */
  private static boolean addsDecimals(DeclarativeAggregate function) {
    Expression argument = function.children().head();
    return (function instanceof Sum || function instanceof Average)
        && (argument instanceof UnscaledValue unscaled ? unscaled.child() : argument)
            instanceof BoundReference column
        && column.dataType() instanceof DecimalType type
        && type.precision() + 10 <= DecimalType.MAX_PRECISION();
  }

  private static boolean boundsBytes(DeclarativeAggregate function) {
    return (function instanceof Min || function instanceof Max)
        && function.children().head() instanceof BoundReference column
        && (column.dataType().equals(DataTypes.StringType)
            || column.dataType().equals(DataTypes.BinaryType)
            || (column.dataType() instanceof DecimalType
                && !Values.hasKeys(Schemas.toType(column.dataType()))));
  }

  /** The sum, then a count or whether there was no value, as the buffer's types ask. */
  private static List<Object> decimalBuffer(Declared measure, BigInteger sum, long count) {
    List<DataType> fields = measure.stateTypes();
    Object total =
        switch (Schemas.toType(fields.get(0)).physical()) {
          case BYTES -> sum.toByteArray();
          case DOUBLE -> sum.doubleValue();
          default -> sum.longValueExact();
        };
    return fields.size() == 1
        ? List.of(total)
        : List.of(total, measure.function() instanceof Sum ? (Object) false : (Object) count);
  }

  /** The index holds the bounds of strings only if they are short, and none of wide decimals. */
  private static Object bound(Tile tile, TileCells cells, int column, boolean upper) {
    ColumnRange range = tile.range(column);
    byte[] indexed = upper ? range.maxBytes() : range.minBytes();
    if (indexed != null && indexed.length <= ColumnRange.EXACT_BYTES) {
      return indexed;
    }
    return cells == null
        ? null
        : cells.compute(column, upper ? EncodedArray::max : EncodedArray::min);
  }
}
