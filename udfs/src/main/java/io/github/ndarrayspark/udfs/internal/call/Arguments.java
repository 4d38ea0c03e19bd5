package io.github.ndarrayspark.udfs.internal.call;

import io.github.ndarrayspark.udfs.internal.base.Dialect;
import io.github.ndarrayspark.udfs.internal.base.ErrorClass;
import io.github.ndarrayspark.udfs.internal.base.SizeLimits;
import io.github.ndarrayspark.udfs.internal.cell.ArrayLayout;
import io.github.ndarrayspark.udfs.internal.cell.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.RowOrdering;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StringType;

/**
 * The resolved arguments of one call, with the checks that builders share. A check that fails
 * raises an analysis error; one that passes may have replaced the argument with a cast of it.
 */
public final class Arguments {
  private final String name;
  private final List<Expression> values;
  private final Dialect dialect;

  public Arguments(String name, List<Expression> values, Dialect dialect) {
    this.name = name;
    this.values = new ArrayList<>(values);
    this.dialect = dialect;
  }

  /** The function's name as the user wrote it. */
  public String name() {
    return name;
  }

  public Dialect dialect() {
    return dialect;
  }

  public int count() {
    return values.size();
  }

  public Expression get(int index) {
    return values.get(index);
  }

  public List<Expression> all() {
    return List.copyOf(values);
  }

  public void set(int index, Expression value) {
    values.set(index, value);
  }

  /** The argument's layout, whatever it is. */
  public ArrayLayout layout(int index) {
    ArrayLayout layout = ArrayLayout.of(get(index).dataType());
    SizeLimits.checkRank(layout.rank());
    return layout;
  }

  /** Casts the argument's elements, keeping its rank. */
  public ArrayLayout castElements(int index, DataType element) {
    ArrayLayout layout = layout(index).withElement(element);
    set(index, Types.cast(get(index), layout.type()));
    return layout;
  }

  /** Requires an array of any rank and type. A bare NULL counts as a vector. */
  public ArrayLayout array(int index) {
    ArrayLayout layout = layout(index);
    if (layout.rank() > 0) {
      return layout;
    }
    if (!layout.isUntyped()) {
      throw wrongType(index, "an array");
    }
    set(index, Types.cast(get(index), layout.withRank(1).type()));
    return layout.withRank(1);
  }

  /** Requires an array, and counts only its first axis: the items may be arrays themselves. */
  public ArrayLayout items(int index) {
    array(index);
    return ArrayLayout.of(((ArrayType) get(index).dataType()).elementType(), 1);
  }

  /** Requires the elements of {@code layout}, which describes an argument, to have an order. */
  public ArrayLayout orderable(int index, ArrayLayout layout) {
    if (!RowOrdering.isOrderable(layout.element())) {
      throw wrongType(index, "an array of values that have an order");
    }
    return layout;
  }

  /** Requires a number or an array of numbers. Booleans become INT, untyped elements DOUBLE. */
  public ArrayLayout numeric(int index) {
    ArrayLayout layout = layout(index);
    if (layout.isUntyped()) {
      return castElements(index, DataTypes.DoubleType);
    }
    if (layout.kind() == Kind.BOOLEAN) {
      return castElements(index, DataTypes.IntegerType);
    }
    if (!layout.isNumeric()) {
      throw wrongType(index, "numeric");
    }
    return layout;
  }

  public ArrayLayout numericArray(int index) {
    array(index);
    return numeric(index);
  }

  public ArrayLayout numericVector(int index) {
    numericArray(index);
    return rank(index, 1, 1);
  }

  public ArrayLayout number(int index) {
    numeric(index);
    return rank(index, 0, 0);
  }

  /** Requires a rank within the bounds, both included. */
  public ArrayLayout rank(int index, int least, int most) {
    ArrayLayout layout = layout(index);
    if (layout.rank() < least || layout.rank() > most) {
      throw ErrorClass.RANK_MISMATCH.atAnalysis(
          "Argument %d of %s must have rank %s, but %s has rank %d. Index, flatten or reshape it.",
          index + 1,
          name,
          least == most ? Integer.toString(least) : least + " to " + most,
          layout.type().sql(),
          layout.rank());
    }
    return layout;
  }

  /** Requires an integer of any width, to be read with {@link Frame#getLong}. */
  public void integer(int index) {
    ArrayLayout layout = layout(index);
    if (layout.rank() > 0 || !(layout.isIntegral() || layout.isUntyped())) {
      throw wrongType(index, "an integer");
    }
  }

  public void bool(int index) {
    ArrayLayout layout = layout(index);
    if (layout.rank() > 0 || !(layout.kind() == Kind.BOOLEAN || layout.isUntyped())) {
      throw wrongType(index, "a boolean");
    }
  }

  public void string(int index) {
    ArrayLayout layout = layout(index);
    if (layout.rank() > 0 || !(layout.element() instanceof StringType || layout.isUntyped())) {
      throw wrongType(index, "a string");
    }
  }

  /** Requires an integer that is known at analysis and not NULL. */
  public long constantInteger(int index) {
    integer(index);
    return ((Number) constant(index)).longValue();
  }

  /** Requires a boolean that is known at analysis and not NULL. */
  public boolean constantBoolean(int index) {
    bool(index);
    return (Boolean) constant(index);
  }

  private Object constant(int index) {
    Object value = get(index).foldable() ? Foldables.valueOf(get(index)) : null;
    if (value == null) {
      throw ErrorClass.INVALID_ARGUMENT.atAnalysis(
          "Argument %d of %s must be a constant other than NULL, but it is %s.",
          index + 1, name, get(index).sql());
    }
    return value;
  }

  /** The element type that can hold the elements of all these arguments. */
  public DataType commonElement(int... indexes) {
    DataType common = DataTypes.NullType;
    for (int index : indexes) {
      Optional<DataType> wider = Types.wider(common, layout(index).element());
      if (wider.isEmpty()) {
        throw wrongType(index, "compatible with " + common.sql());
      }
      common = wider.get();
    }
    return common;
  }

  /** Throws the error for an argument that is not {@code expected}, such as "an array". */
  public RuntimeException wrongType(int index, String expected) {
    return ErrorClass.TYPE_MISMATCH.atAnalysis(
        "Argument %d of %s must be %s, but its type is %s. Cast it, or pass another value.",
        index + 1, name, expected, get(index).dataType().sql());
  }

  /** Applies a kernel to the arguments as they now stand. */
  public Call call(DataType result, Kernel kernel) {
    return new Call(name, result, kernel, values);
  }

  /** Applies an aggregator to the arguments as they now stand. */
  public <B> Expression aggregate(DataType result, Aggregator<B> aggregator) {
    return new AggregateCall<>(name, result, aggregator, values);
  }
}
