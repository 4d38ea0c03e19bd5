package io.github.ndarrayspark.connector.internal.convert;

import io.github.ndarrayspark.format.internal.filter.BytesSet;
import io.github.ndarrayspark.format.internal.filter.ColumnRange;
import io.github.ndarrayspark.format.internal.filter.Filter;
import io.github.ndarrayspark.format.internal.filter.Filters;
import io.github.ndarrayspark.format.internal.filter.Filters.Comparison;
import io.github.ndarrayspark.format.internal.scan.CellIds;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.format.internal.type.DType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.spark.sql.connector.expressions.Expression;
import org.apache.spark.sql.connector.expressions.Literal;
import org.apache.spark.sql.connector.expressions.NamedReference;
import org.apache.spark.sql.connector.expressions.filter.Predicate;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.unsafe.types.UTF8String;

/** Turns Spark's predicates into filters. A null result means that there is no exact filter. */
public final class Predicates {
  private static final Map<String, Comparison> COMPARISONS =
      Map.of(
          "<",
          Comparison.LESS,
          "<=",
          Comparison.AT_MOST,
          ">",
          Comparison.GREATER,
          ">=",
          Comparison.AT_LEAST);
  private static final Map<String, String> MIRRORED =
      Map.of("<", ">", "<=", ">=", ">", "<", ">=", "<=", "=", "=", "<>", "<>", "<=>", "<=>");

  private final ArraySchema schema;
  private final int columns;

  /** Translates conditions on the first so many columns. */
  public Predicates(ArraySchema schema, int columns) {
    this.schema = schema;
    this.columns = columns;
  }

  /** The filter that passes exactly the cells for which the predicate is true, or null. */
  public Filter exact(Predicate predicate) {
    return translate(predicate, true, false);
  }

  /** A filter that passes at least the cells for which the predicate is true. */
  public Filter loose(Predicate predicate) {
    return translate(predicate, true, true);
  }

  /** The column that an expression merely names, or -1. */
  public int column(Expression expression) {
    int column = schema.indexOf(nameOf(expression));
    return column < columns ? column : -1;
  }

  private static String nameOf(Expression expression) {
    return expression instanceof NamedReference name && name.fieldNames().length == 1
        ? name.fieldNames()[0]
        : null;
  }

  /** The cells for which the expression has the given truth value; never those where it is NULL. */
  private Filter translate(Expression expression, boolean truth, boolean loosely) {
    Filter filter = null;
    if (expression instanceof Predicate predicate) {
      Expression[] children = predicate.children();
      filter =
          switch (predicate.name()) {
            case "ALWAYS_TRUE" -> constant(truth);
            case "ALWAYS_FALSE" -> constant(!truth);
            case "NOT" -> translate(children[0], !truth, loosely);
            case "AND", "OR" ->
                junction(children, predicate.name().equals("AND") == truth, truth, loosely);
            default -> test(predicate.name(), children, truth, loosely);
          };
    }
    return filter == null && loosely ? Filter.Constant.ALL : filter;
  }

  private Filter junction(Expression[] children, boolean needsAll, boolean truth, boolean loosely) {
    List<Filter> parts =
        Arrays.stream(children).map(child -> translate(child, truth, loosely)).toList();
    if (parts.stream().anyMatch(Objects::isNull)) {
      return null;
    }
    return needsAll ? Filters.and(parts) : Filters.or(parts);
  }

  private Filter test(String name, Expression[] children, boolean truth, boolean loosely) {
    if (children.length == 2
        && children[0] instanceof Literal
        && !(children[1] instanceof Literal)
        && MIRRORED.containsKey(name)) {
      return test(MIRRORED.get(name), new Expression[] {children[1], children[0]}, truth, loosely);
    } else if (children.length == 0) {
      return null;
    }
    int column = column(children[0]);
    if (column < 0) {
      return loosely && truth && columns == schema.columnCount() ? idTest(name, children) : null;
    } else if (name.equals("IS_NULL") || name.equals("IS_NOT_NULL")) {
      return nullTest(column, name.equals("IS_NULL") == truth);
    }
    Field field = schema.field(column);
    List<Object> values =
        ColumnRange.covers(field.type()) && Schemas.ordersAsStored(field)
            ? values(children, field.type())
            : null;
    return values == null ? null : valueTest(name, column, values, truth);
  }

  private Filter valueTest(String name, int column, List<Object> values, boolean truth) {
    List<Object> known = values.stream().filter(Objects::nonNull).toList();
    boolean hasNull = known.size() < values.size();
    if (name.equals("=") || name.equals("<>") || name.equals("IN")) {
      if (truth != name.equals("<>")) {
        return Filters.in(schema, column, known);
      }
      return hasNull ? Filter.Constant.NONE : Filters.notIn(schema, column, known);
    } else if (values.size() != 1 || hasNull) {
      return null;
    } else if (name.equals("<=>")) {
      return truth
          ? Filters.in(schema, column, known)
          : Filters.or(List.of(nullTest(column, true), Filters.notIn(schema, column, known)));
    } else if (name.equals("STARTS_WITH")) {
      BytesSet matching = BytesSet.startingWith((byte[]) known.get(0));
      return Filters.inBytes(schema, column, truth ? matching : matching.complement());
    }
    Comparison how = COMPARISONS.get(name);
    return how == null
        ? null
        : Filters.compare(schema, column, truth ? how : how.negated(), known.get(0));
  }

  private Filter idTest(String name, Expression[] children) {
    CellIds ids = CellIds.of(schema);
    if (ids == null
        || !CellIds.NAME.equalsIgnoreCase(nameOf(children[0]))
        || !(name.equals("=") || name.equals("IN"))) {
      return null;
    }
    List<Object> values = values(children, DType.INT64);
    return values == null
        ? null
        : ids.filter(values.stream().filter(Objects::nonNull).mapToLong(id -> (Long) id).toArray());
  }

  private Filter nullTest(int column, boolean wantsNull) {
    return column < schema.rank() ? constant(!wantsNull) : new Filter.NullTest(column, wantsNull);
  }

  /** All but the first child as stored values, or null unless they are literals of the type. */
  private static List<Object> values(Expression[] children, DType type) {
    List<Object> values = new ArrayList<>();
    for (int i = 1; i < children.length; i++) {
      if (!(children[i] instanceof Literal<?> literal)
          || !type.equals(Schemas.toType(literal.dataType()))) {
        return null;
      }
      Object value = literal.value();
      if (value instanceof UTF8String text) {
        value = text.getBytes();
      } else if (value instanceof Decimal decimal) {
        value = decimal.toJavaBigDecimal().movePointRight(type.scale()).longValueExact();
      }
      values.add(value);
    }
    return values;
  }

  private static Filter constant(boolean passes) {
    return passes ? Filter.Constant.ALL : Filter.Constant.NONE;
  }
}
