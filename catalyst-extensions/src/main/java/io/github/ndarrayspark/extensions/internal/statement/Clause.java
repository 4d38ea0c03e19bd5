package io.github.ndarrayspark.extensions.internal.statement;

import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.expressions.Alias;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Cast;
import org.apache.spark.sql.catalyst.expressions.CreateNamedStruct;
import org.apache.spark.sql.catalyst.expressions.EvalMode;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.GetStructField;
import org.apache.spark.sql.catalyst.expressions.If;
import org.apache.spark.sql.catalyst.expressions.IsNull;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.expressions.objects.StaticInvoke;
import org.apache.spark.sql.catalyst.plans.logical.Assignment;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.catalyst.util.CharVarcharUtils;
import org.apache.spark.sql.catalyst.util.ResolveDefaultColumns;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import scala.Option;

/**
 * What becomes of the rows that pass a condition: an UPDATE, or one WHEN of a MERGE.
 *
 * @param values the new value of each of the array's columns that is assigned, by name
 */
record Clause(Kind kind, Expression condition, Map<String, Expression> values) {
  enum Kind {
    UPDATE,
    DELETE,
    INSERT
  }

  static Clause delete(Expression condition) {
    return new Clause(Kind.DELETE, condition, Map.of());
  }

  static Clause update(TargetCells target, Expression condition, List<Assignment> assignments) {
    return new Clause(Kind.UPDATE, condition, values(target, assignments, false));
  }

  static Clause insert(TargetCells target, Expression condition, List<Assignment> assignments) {
    Map<String, Expression> values = values(target, assignments, true);
    for (StructField column : target.array().schema().fields()) {
      if (column.getCurrentDefaultValue().isDefined()) {
        values.computeIfAbsent(
            column.name(), name -> ResolveDefaultColumns.getDefaultValueExprOrNullLit(column));
      }
    }
    return new Clause(Kind.INSERT, condition, values);
  }

  Clause when(Expression other) {
    return new Clause(kind, other, values);
  }

  private static Map<String, Expression> values(
      TargetCells target, List<Assignment> assignments, boolean inserts) {
    Map<String, Expression> values = new HashMap<>();
    List<List<Object>> assigned = new ArrayList<>();
    for (Assignment assignment : assignments) {
      List<Integer> path = new ArrayList<>();
      Expression key = assignment.key();
      while (key instanceof GetStructField || key instanceof Alias) {
        if (key instanceof GetStructField field) {
          path.add(0, field.ordinal());
        }
        key = key.children().head();
      }
      StructField column = columnOf(target, key, assignment);
      if (inserts && !path.isEmpty()) {
        throw refused(
            assignment, "a new row takes whole columns. Give the struct with named_struct");
      }
      List<Object> place = new ArrayList<>(path);
      place.add(0, column.name());
      if (assigned.stream().anyMatch(other -> overlap(other, place))) {
        throw refused(assignment, "it is assigned twice. Keep one of the values");
      }
      assigned.add(place);
      Expression value =
          replace(values.getOrDefault(column.name(), key), path, byName(assignment.value()));
      Option<DataType> declared = CharVarcharUtils.getRawType(column.metadata());
      values.put(
          column.name(),
          declared.isDefined() ? CharVarcharUtils.stringLengthCheck(value, declared.get()) : value);
    }
    return values;
  }

  private static boolean overlap(List<Object> one, List<Object> other) {
    int shared = Math.min(one.size(), other.size());
    return one.subList(0, shared).equals(other.subList(0, shared));
  }

  /** The array's column that a column of the target shows, perhaps through views. */
  private static StructField columnOf(TargetCells target, Expression key, Assignment assignment) {
    Expression shown = key;
    for (LogicalPlan node = target.plan();
        !node.children().isEmpty();
        node = node.children().head()) {
      if (node instanceof Project project && shown instanceof Attribute above) {
        for (NamedExpression column : Scala.list(project.projectList())) {
          if (column instanceof Alias alias && alias.exprId().equals(above.exprId())) {
            shown = Terms.uncast(alias.child());
            if (shown instanceof StaticInvoke padding
                && padding.functionName().equals("readSidePadding")) {
              shown = padding.arguments().head();
            }
          }
        }
      }
    }
    StructType columns = target.array().schema();
    if (shown instanceof Attribute column
        && target.relation().outputSet().contains(column)
        && List.of(columns.fieldNames()).contains(column.name())) {
      return columns.apply(column.name());
    }
    throw refused(
        assignment,
        "it is not a stored column or a field of one. Assign the whole attribute; for another valid interval, INSERT the cell with _valid_from and _valid_to");
  }

  /** A struct with one of its fields, at any depth, replaced. */
  private static Expression replace(Expression whole, List<Integer> path, Expression value) {
    if (path.isEmpty()) {
      return convert(value, whole.dataType());
    }
    StructField[] fields = ((StructType) whole.dataType()).fields();
    return struct(
        fields,
        i -> {
          Expression field = new GetStructField(whole, i, Option.empty());
          return i == path.get(0) ? replace(field, path.subList(1, path.size()), value) : field;
        });
  }

  /** Takes away the cast by position that Spark has put around a struct. */
  private static Expression byName(Expression value) {
    return value instanceof Cast cast
            && cast.dataType() instanceof StructType
            && cast.getTagValue(Cast.BY_TABLE_INSERTION()).isDefined()
        ? cast.child()
        : value;
  }

  /** Casts as ANSI SQL does. Structs that have the same field names pair them by name. */
  private static Expression convert(Expression value, DataType given) {
    DataType type = given.asNullable();
    if (value.dataType().asNullable().equals(type)) {
      return value;
    } else if (value.dataType() instanceof StructType from
        && type instanceof StructType to
        && from.length() == to.length()
        && names(from).containsAll(names(to))) {
      return new If(
          new IsNull(value),
          new Literal(null, type),
          struct(
              to.fields(),
              i ->
                  convert(
                      new GetStructField(
                          value, names(from).indexOf(names(to).get(i)), Option.empty()),
                      to.fields()[i].dataType())));
    }
    return new Cast(
        value, type, Option.apply(SQLConf.get().sessionLocalTimeZone()), EvalMode.ANSI());
  }

  private static List<String> names(StructType type) {
    return Stream.of(type.fieldNames()).map(name -> name.toLowerCase(Locale.ROOT)).toList();
  }

  private static Expression struct(StructField[] fields, IntFunction<Expression> value) {
    List<Expression> parts = new ArrayList<>();
    for (int i = 0; i < fields.length; i++) {
      parts.add(Literal.create(fields[i].name(), DataTypes.StringType));
      parts.add(value.apply(i));
    }
    return new CreateNamedStruct(Scala.seq(parts));
  }

  private static ArrayException refused(Assignment assignment, String cause) {
    return new ArrayException(
        ArrayException.Code.INVALID_ARGUMENT,
        "Cannot assign %s: %s.".formatted(assignment.key().sql(), cause));
  }
}
