package io.github.ndarrayspark.extensions.internal.tvf;

import io.github.ndarrayspark.connector.internal.convert.Meaning;
import io.github.ndarrayspark.connector.internal.convert.Times;
import io.github.ndarrayspark.connector.internal.table.ArrayTable;
import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Dimension;
import io.github.ndarrayspark.format.internal.vector.Values;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.spark.sql.catalyst.analysis.UnresolvedAttribute;
import org.apache.spark.sql.catalyst.expressions.And;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.GreaterThanOrEqual;
import org.apache.spark.sql.catalyst.expressions.LessThan;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.unsafe.types.UTF8String;

/** Turns the bounds of a slice into a predicate, which Spark then pushes down as any other. */
final class SliceBounds {
  private static final String ARGUMENT = "bounds";
  private static final String FORM =
      "half-open ranges, as {x: [0, 100)} or map('x', array(0, 100))";

  private SliceBounds() {}

  static Optional<Expression> toPredicate(CallArguments call, ArrayTable array) {
    List<Map.Entry<String, Literal>> ranges =
        call.optional(ARGUMENT)
            .map(bounds -> Constants.entries(bounds).orElseThrow(() -> call.wrong(ARGUMENT, FORM)))
            .orElse(List.of());
    ArraySchema schema = array.snapshot().schema();
    Set<Integer> seen = new HashSet<>();
    List<Expression> terms = new ArrayList<>();
    for (Map.Entry<String, Literal> range : ranges) {
      int column = Readers.keyColumn(schema, range.getKey());
      if (!seen.add(column)) {
        throw call.misuse("`" + range.getKey() + "` is bounded twice");
      }
      List<Literal> ends =
          Constants.items(range.getValue())
              .filter(items -> items.size() == 2)
              .orElseThrow(() -> call.wrong(ARGUMENT, FORM));
      StructField field = array.schema().fields()[column];
      Expression coordinate = UnresolvedAttribute.quoted(field.name());
      if (descends(schema, column) && isReversed(ends, field)) {
        throw call.misuse(
            "the bounds of `%s` run from %s down to %s, which holds nothing. Give the lower one first, even though its labels descend"
                .formatted(field.name(), ends.get(0), ends.get(1)));
      }
      if (ends.get(0).value() != null) {
        terms.add(new GreaterThanOrEqual(coordinate, fit(ends.get(0), field)));
      }
      if (ends.get(1).value() != null) {
        terms.add(new LessThan(coordinate, fit(ends.get(1), field)));
      }
    }
    return terms.stream().reduce(And::new);
  }

  private static boolean descends(ArraySchema schema, int column) {
    return column < schema.rank()
        && schema.dimensions().get(column) instanceof Dimension.Labelled axis
        && Values.compare(axis.labels(), 0, axis.labels(), axis.labels().length() - 1) > 0;
  }

  private static boolean isReversed(List<Literal> ends, StructField field) {
    if (ends.stream().anyMatch(end -> end.value() == null)) {
      return false;
    }
    List<Literal> fitted =
        ends.stream()
            .map(end -> fit(end, field))
            .map(
                end ->
                    end.dataType() instanceof NumericType
                        ? Constants.cast(end, DataTypes.DoubleType)
                        : end)
            .toList();
    return fitted.get(0).dataType().equals(fitted.get(1).dataType())
        && Boolean.TRUE.equals(new LessThan(fitted.get(1), fitted.get(0)).eval(null));
  }

  /** A bound that compares with the coordinates as it reads, in every ANSI mode. */
  private static Literal fit(Literal bound, StructField field) {
    DataType type = field.dataType();
    if (type.equals(DataTypes.FloatType) && bound.dataType() instanceof DecimalType) {
      return Constants.cast(bound, type); // So that the label 0.1 lies inside [0.1, 0.2).
    }
    if (bound.dataType().equals(type)
        || (type instanceof NumericType && bound.dataType() instanceof NumericType)
        || (isTime(type) && isTime(bound.dataType()))) {
      return bound;
    }
    if ((bound.value() instanceof UTF8String || isTime(bound.dataType()))
        && new Meaning(field).counts().isPresent()) {
      return bound; // A date of the column's own calendar.
    }
    if (Constants.isInteger(bound) && isTime(type) && !type.equals(DataTypes.DateType)) {
      return new Literal(Times.microsOfMillis(((Number) bound.value()).longValue()), type);
    }
    if (bound.value() instanceof UTF8String) {
      return Constants.cast(bound, type);
    }
    throw new ArrayException(
        ArrayException.Code.INVALID_ARGUMENT,
        "Cannot bound `%s` by %s. Give a value of type %s."
            .formatted(field.name(), bound.sql(), type.sql()));
  }

  private static boolean isTime(DataType type) {
    return List.of(DataTypes.DateType, DataTypes.TimestampType, DataTypes.TimestampNTZType)
        .contains(type);
  }
}
