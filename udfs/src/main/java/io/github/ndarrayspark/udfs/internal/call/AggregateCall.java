package io.github.ndarrayspark.udfs.internal.call;

import io.github.ndarrayspark.udfs.internal.base.ArrayFunctionException;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import java.io.Serializable;
import java.util.List;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.aggregate.AggregateExpression;
import org.apache.spark.sql.catalyst.expressions.aggregate.ImperativeAggregate;
import org.apache.spark.sql.types.DataType;
import scala.Option;

/** The Catalyst expression of an aggregate: an {@link Aggregator} applied to arguments. */
public final class AggregateCall<B> extends AggregateShim<B> implements Serializable {
  private final String name;
  private final DataType type;
  private final Aggregator<B> aggregator;
  private final List<Expression> arguments;
  private final int bufferOffset;
  private final int inputOffset;
  private final Position position;
  // Each task works on its own copy of an aggregate.
  private transient Frame frame;

  public AggregateCall(
      String name, DataType type, Aggregator<B> aggregator, List<Expression> arguments) {
    this.name = name;
    this.type = type;
    this.aggregator = aggregator;
    this.arguments = List.copyOf(arguments);
    this.bufferOffset = 0;
    this.inputOffset = 0;
    this.position = new Position(origin());
  }

  private AggregateCall(
      AggregateCall<B> from, List<Expression> arguments, int bufferOffset, int inputOffset) {
    this.name = from.name;
    this.type = from.type;
    this.aggregator = from.aggregator;
    this.arguments = List.copyOf(arguments);
    this.bufferOffset = bufferOffset;
    this.inputOffset = inputOffset;
    this.position = from.position;
  }

  public Aggregator<B> aggregator() {
    return aggregator;
  }

  @Override
  public AggregateExpression toAggregateExpression(boolean distinct, Option<Expression> filter) {
    if (distinct && !aggregator.withDistinct().equals(aggregator)) {
      return new AggregateCall<>(name, type, aggregator.withDistinct(), arguments)
          .toAggregateExpression(true, filter);
    }
    return super.toAggregateExpression(distinct, filter);
  }

  @Override
  public B createAggregationBuffer() {
    return aggregator.create();
  }

  @Override
  public B update(B buffer, InternalRow row) {
    if (frame == null) {
      frame = new Frame(Invocation.kinds(arguments, type));
    }
    for (int i = 0; i < arguments.size(); i++) {
      frame.setBoxed(i, arguments.get(i).eval(row));
    }
    try {
      aggregator.update(buffer, frame);
      return buffer;
    } catch (ArrayFunctionException e) {
      throw position.place(e);
    }
  }

  @Override
  public B merge(B buffer, B other) {
    try {
      aggregator.merge(buffer, other);
      return buffer;
    } catch (ArrayFunctionException e) {
      throw position.place(e);
    }
  }

  @Override
  public Object eval(B buffer) {
    try {
      return aggregator.finish(buffer);
    } catch (ArrayFunctionException e) {
      throw position.place(e);
    }
  }

  @Override
  public byte[] serialize(B buffer) {
    return aggregator.serialize(buffer);
  }

  @Override
  public B deserialize(byte[] bytes) {
    return aggregator.deserialize(bytes);
  }

  @Override
  public int mutableAggBufferOffset() {
    return bufferOffset;
  }

  @Override
  public int inputAggBufferOffset() {
    return inputOffset;
  }

  @Override
  public ImperativeAggregate withNewMutableAggBufferOffset(int offset) {
    return new AggregateCall<>(this, arguments, offset, inputOffset);
  }

  @Override
  public ImperativeAggregate withNewInputAggBufferOffset(int offset) {
    return new AggregateCall<>(this, arguments, bufferOffset, offset);
  }

  @Override
  Expression withArguments(List<Expression> newArguments) {
    return new AggregateCall<>(this, newArguments, bufferOffset, inputOffset);
  }

  @Override
  public Expression clone() {
    return withArguments(arguments.stream().map(Expression::clone).toList());
  }

  @Override
  public DataType dataType() {
    return type;
  }

  @Override
  public boolean nullable() {
    return true;
  }

  @Override
  public String prettyName() {
    return name;
  }

  @Override
  public scala.collection.immutable.List<Expression> children() {
    return Scala.seq(arguments);
  }

  @Override
  public int productArity() {
    return 1;
  }

  @Override
  public Object productElement(int index) {
    return children();
  }

  @Override
  public boolean canEqual(Object other) {
    return other instanceof AggregateCall;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof AggregateCall<?> that
        && aggregator.equals(that.aggregator)
        && arguments.equals(that.arguments)
        && bufferOffset == that.bufferOffset
        && inputOffset == that.inputOffset;
  }

  @Override
  public int hashCode() {
    return arguments.hashCode();
  }

  /** Spark would look the fields up by Scala reflection. */
  @Override
  @SuppressWarnings({"rawtypes", "unchecked"}) // The JSON class differs between Spark versions.
  public scala.collection.immutable.List jsonFields() {
    return Scala.seq(List.of());
  }
}
