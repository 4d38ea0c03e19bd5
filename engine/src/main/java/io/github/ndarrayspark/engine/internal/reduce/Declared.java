package io.github.ndarrayspark.engine.internal.reduce;

import io.github.ndarrayspark.engine.internal.batch.Source;
import io.github.ndarrayspark.engine.internal.map.LoopCode;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.aggregate.DeclarativeAggregate;
import org.apache.spark.sql.types.DataType;

/**
 * An aggregate that Spark declares by expressions for its buffer. Those very expressions run here,
 * over an array for each field of the buffer, so results, overflow and errors are Spark's own.
 *
 * @param function whose children read the sources through bound references
 * @param filter over the same sources; or null
 * @param merges whether the sources are the fields of other buffers instead
 */
public record Declared(
    DeclarativeAggregate function,
    Expression filter,
    List<Source> sources,
    List<DataType> types,
    boolean merges)
    implements Measure {
  /** One that adds cells. */
  public Declared(
      DeclarativeAggregate function,
      Expression filter,
      List<Source> sources,
      List<DataType> types) {
    this(function, filter, sources, types, false);
  }

  /** The measure that merges this one's buffers, whose fields are the columns from a first on. */
  public Declared merging(int first) {
    List<DataType> fields = stateTypes();
    return new Declared(
        function,
        null,
        IntStream.range(first, first + fields.size()).<Source>mapToObj(Source.Cell::new).toList(),
        fields,
        true);
  }

  @Override
  public List<DataType> stateTypes() {
    return Scala.list(function.aggBufferAttributes()).stream().map(Expression::dataType).toList();
  }

  @Override
  public double bytes(double groups, double values) {
    return groups
        * stateTypes().stream()
            .mapToInt(type -> LoopCode.arrayElement(type) == null ? 64 + type.defaultSize() : 9)
            .sum();
  }

  @Override
  public BufferAccumulator open() {
    return new BufferAccumulator(this);
  }
}
