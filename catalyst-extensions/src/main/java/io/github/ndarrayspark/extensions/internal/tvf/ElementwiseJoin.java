package io.github.ndarrayspark.extensions.internal.tvf;

import io.github.ndarrayspark.connector.internal.catalog.Relations;
import io.github.ndarrayspark.connector.internal.convert.Schemas;
import io.github.ndarrayspark.connector.internal.table.ArrayTable;
import io.github.ndarrayspark.engine.internal.plan.Trees;
import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Dimension;
import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.format.internal.vector.Values;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.expressions.Add;
import org.apache.spark.sql.catalyst.expressions.Alias;
import org.apache.spark.sql.catalyst.expressions.And;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Cast;
import org.apache.spark.sql.catalyst.expressions.Coalesce;
import org.apache.spark.sql.catalyst.expressions.Divide;
import org.apache.spark.sql.catalyst.expressions.EqualTo;
import org.apache.spark.sql.catalyst.expressions.EvalMode;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.If;
import org.apache.spark.sql.catalyst.expressions.IsNull;
import org.apache.spark.sql.catalyst.expressions.KnownNotNull;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.Multiply;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.expressions.Subtract;
import org.apache.spark.sql.catalyst.plans.FullOuter$;
import org.apache.spark.sql.catalyst.plans.logical.Join;
import org.apache.spark.sql.catalyst.plans.logical.JoinHint;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.FloatType;
import org.apache.spark.sql.types.IntegralType;
import org.apache.spark.sql.types.NumericType;

/** NDARRAY_ELEMENTWISE, as a full join of two arrays on their dimensions. */
final class ElementwiseJoin {
  private static final int MOST_DIGITS = 38;

  private final ExactArithmetic.Operation operation;

  /** Stands in for a cell that one side lacks; or null. */
  private final Literal fill;

  private ElementwiseJoin(ExactArithmetic.Operation operation, Literal fill) {
    this.operation = operation;
    this.fill = fill;
  }

  static LogicalPlan plan(CallArguments call) {
    ArrayTable left = call.arrayAsOf("left");
    ArrayTable right = call.arrayAsOf("right");
    requirePairs(left, right);
    int leftColumn = operand(left, call.string("attr"));
    int rightColumn = operand(right, call.string("attr"));
    ElementwiseJoin function =
        new ElementwiseJoin(
            ExactArithmetic.Operation.parse(call.string("operation")),
            call.number("fill").orElse(null));
    LogicalPlan leftCells = Relations.of(left);
    LogicalPlan rightCells = Relations.of(right);
    List<Attribute> mine = Scala.list(leftCells.output());
    List<Attribute> theirs = Scala.list(rightCells.output());
    List<NamedExpression> output = new ArrayList<>();
    Expression condition = null;
    for (int axis = 0; axis < left.snapshot().schema().rank(); axis++) {
      Attribute key = mine.get(axis);
      Expression equal = new EqualTo(key, theirs.get(axis));
      condition = condition == null ? equal : new And(condition, equal);
      Expression merged = new KnownNotNull(new Coalesce(Scala.seq(List.of(key, theirs.get(axis)))));
      output.add(
          new Alias(
              merged,
              key.name(),
              NamedExpression.newExprId(),
              Scala.seq(List.of()),
              scala.Option.apply(key.metadata()),
              Scala.seq(List.of())));
    }
    DataType type =
        function.type(mine.get(leftColumn).dataType(), theirs.get(rightColumn).dataType());
    output.add(
        Trees.alias(
            function.combine(
                function.side(mine, leftColumn, type), function.side(theirs, rightColumn, type)),
            mine.get(leftColumn).name()));
    return new Project(
        Scala.seq(output),
        new Join(
            leftCells,
            rightCells,
            FullOuter$.MODULE$,
            scala.Option.apply(condition),
            JoinHint.NONE()));
  }

  /** Integers and decimals stay exact; a quotient is a double. */
  private DataType type(DataType left, DataType right) {
    BigDecimal exact = fill == null ? BigDecimal.ZERO : exactFill();
    if (operation == ExactArithmetic.Operation.DIVIDE) {
      return DataTypes.DoubleType;
    } else if (left instanceof FloatType && right instanceof FloatType) {
      return left;
    } else if (Schemas.toType(left).isFloating()
        || Schemas.toType(right).isFloating()
        || exact == null) {
      return DataTypes.DoubleType;
    }
    int fillScale = Math.max(0, exact.stripTrailingZeros().scale());
    if (left instanceof IntegralType
        && right instanceof IntegralType
        && fillScale == 0
        && exact.toBigInteger().bitLength() < Long.SIZE) {
      return DataTypes.LongType;
    }
    int leftScale = Math.max(Schemas.toType(left).scale(), fillScale);
    int rightScale = Math.max(Schemas.toType(right).scale(), fillScale);
    int scale =
        operation == ExactArithmetic.Operation.MULTIPLY
            ? leftScale + rightScale
            : Math.max(leftScale, rightScale);
    return DataTypes.createDecimalType(MOST_DIGITS, Math.min(MOST_DIGITS, scale));
  }

  /** Null if the fill is not finite. */
  private BigDecimal exactFill() {
    return fill.value() instanceof Number number && !Double.isFinite(number.doubleValue())
        ? null
        : new BigDecimal(fill.value().toString());
  }

  private Expression side(List<Attribute> cells, int column, DataType type) {
    Expression value = cast(cells.get(column).withNullability(true), type);
    return fill == null ? value : new If(new IsNull(cells.get(0)), cast(fill, type), value);
  }

  private Expression combine(Expression left, Expression right) {
    if (!Schemas.toType(left.dataType()).isFloating()) {
      return new ExactArithmetic(operation, left, right);
    }
    return switch (operation) {
      case ADD -> new Add(left, right);
      case SUBTRACT -> new Subtract(left, right);
      case MULTIPLY -> new Multiply(left, right);
      case DIVIDE ->
          new If(
              new EqualTo(right, new Literal(0.0, DataTypes.DoubleType)),
              new Literal(null, left.dataType()),
              new Divide(left, right));
    };
  }

  private static Expression cast(Expression value, DataType type) {
    return new Cast(value, type, scala.Option.apply("UTC"), EvalMode.ANSI());
  }

  private static int operand(ArrayTable array, String attribute) {
    ArraySchema schema = array.snapshot().schema();
    int column = schema.indexOf(attribute);
    if (column < schema.rank() || !isNumeric(schema.field(column))) {
      throw invalid(
          "`%s` has no numeric attribute `%s`. Use one of %s."
              .formatted(
                  array.ref(),
                  attribute,
                  schema.attributes().stream()
                      .filter(ElementwiseJoin::isNumeric)
                      .map(Field::name)
                      .toList()));
    }
    return column;
  }

  private static boolean isNumeric(Field field) {
    return Schemas.toSpark(field.type()) instanceof NumericType;
  }

  private static void requirePairs(ArrayTable left, ArrayTable right) {
    for (ArrayTable array : List.of(left, right)) {
      if (array.snapshot().schema().allowsDuplicates()) {
        throw invalid(
            "Cannot pair cells of `%s`, which may hold a coordinate twice. Use a join instead."
                .formatted(array.ref().name()));
      }
    }
    List<Dimension> mine = dimensions(left);
    List<Dimension> theirs = dimensions(right);
    if (!mine.stream()
        .map(ElementwiseJoin::identity)
        .toList()
        .equals(theirs.stream().map(ElementwiseJoin::identity).toList())) {
      throw invalid(
          "Element-wise work needs equal dimensions and domains, but `%s` has %s and `%s` has %s. Use a join instead."
              .formatted(left.ref().name(), describe(mine), right.ref().name(), describe(theirs)));
    }
  }

  private static List<Dimension> dimensions(ArrayTable array) {
    return array.snapshot().schemaAt(array.time().systemMillis()).dimensions();
  }

  /** Labels may have been added in any order. */
  private static List<Object> identity(Dimension dimension) {
    return List.of(
        dimension.name().toLowerCase(Locale.ROOT),
        dimension.field().type(),
        dimension instanceof Dimension.Labelled axis
            ? IntStream.range(0, axis.labels().length())
                .mapToObj(i -> Values.identity(axis.labels(), i))
                .collect(Collectors.toSet())
            : dimension.domain());
  }

  private static String describe(List<Dimension> dimensions) {
    return dimensions.stream()
        .map(axis -> (axis.name() + " " + axis.field().type() + " " + axis.domain()).trim())
        .collect(Collectors.joining(", ", "(", ")"));
  }

  private static ArrayException invalid(String message) {
    return new ArrayException(ArrayException.Code.INVALID_ARGUMENT, message);
  }
}
