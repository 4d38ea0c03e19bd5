package io.github.ndarrayspark.engine.internal.reduce;

import io.github.ndarrayspark.engine.internal.map.Loop;
import io.github.ndarrayspark.engine.internal.map.LoopCode;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.expressions.Add;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.AttributeReference;
import org.apache.spark.sql.catalyst.expressions.BoundReference;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.aggregate.Average;
import org.apache.spark.sql.catalyst.expressions.aggregate.Count;
import org.apache.spark.sql.catalyst.expressions.aggregate.DeclarativeAggregate;
import org.apache.spark.sql.catalyst.expressions.codegen.CodeGenerator;
import org.apache.spark.sql.catalyst.expressions.codegen.ExprCode;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;

/**
 * Generates the loops that change the buffers of a {@link Declared} aggregate. Their state is the
 * group of each cell, and then the values and the NULL flags of each field of the buffer.
 */
final class UpdateCode {
  static final int GROUPS = 0;

  private final Declared measure;
  private final LoopCode code;
  private final List<DataType> fields;
  private final List<BoundReference> buffer = new ArrayList<>();
  private final StringBuilder load = new StringBuilder();
  private final StringBuilder store = new StringBuilder();
  private final StringBuilder body = new StringBuilder();

  private UpdateCode(Declared measure, LoopCode code) {
    this.measure = measure;
    this.code = code;
    this.fields = measure.stateTypes();
    boolean[] nullable = nullableFields(measure.function());
    for (int field = 0; field < fields.size(); field++) {
      declare(field, nullable[field]);
    }
  }

  static int values(int field) {
    return 1 + 2 * field;
  }

  static int flags(int field) {
    return 2 + 2 * field;
  }

  /** The loop that adds cells. */
  static Loop update(Declared measure, LoopCode.Shape shape, boolean inRuns) {
    return measure.merges()
        ? merge(measure, shape)
        : new UpdateCode(measure, new LoopCode(measure.types(), shape)).adding(inRuns);
  }

  /** The loop that merges other buffers, whose fields are its inputs. */
  static Loop merge(Declared measure, LoopCode.Shape shape) {
    List<DataType> types = measure.stateTypes();

    UpdateCode merging = new UpdateCode(measure, new LoopCode(types, shape));
    DeclarativeAggregate function = measure.function();
    List<BoundReference> others =
        IntStream.range(0, types.size())
            .mapToObj(field -> new BoundReference(field, types.get(field), true))
            .toList();
    merging.assign(
        function,
        Scala.list(function.mergeExpressions()).stream()
            .map(each -> bind(each, Scala.list(function.inputAggBufferAttributes()), others))
            .toList());
    return merging.compile(false);
  }

  private Loop adding(boolean inRuns) {
    if (measure.filter() != null) {
      ExprCode passes = code.compute(measure.filter(), body);
      body.append("if (!%s && %s)".formatted(passes.isNull(), passes.value()));
    }
    body.append("{\n");
    // The updates repeat the arguments, so those are computed first.
    DeclarativeAggregate function =
        (DeclarativeAggregate)
            measure
                .function()
                .mapChildren(child -> child.foldable() ? child : code.keep(child, body));
    assign(
        function,
        Scala.list(function.updateExpressions()).stream()
            .map(update -> counting(function, update))
            .toList());
    body.append("}\n");
    return compile(inRuns);
  }

  /** No count of cells overflows, so it is spared ANSI mode's check, which costs more than it. */
  private static Expression counting(DeclarativeAggregate function, Expression update) {
    if (!(function instanceof Count || function instanceof Average)) {
      return update;
    }
    return update instanceof Add add
            && add.left() instanceof Attribute
            && add.right().equals(new Literal(1L, DataTypes.LongType))
        ? new Increment(add.left())
        : update.mapChildren(child -> counting(function, child));
  }

  private void assign(DeclarativeAggregate function, List<Expression> results) {
    List<AttributeReference> attributes = Scala.list(function.aggBufferAttributes());
    StringBuilder assignments = new StringBuilder();
    for (int field = 0; field < fields.size(); field++) {
      ExprCode result = code.compute(bind(results.get(field), attributes, buffer), body);
      String java = CodeGenerator.javaType(fields.get(field));
      body.append(
          "%1$s next%2$d = %3$s; boolean next%2$dIsNull = %4$s;\n"
              .formatted(java, field, result.value(), result.isNull()));
      assignments.append(
          (CodeGenerator.isPrimitiveType(fields.get(field))
                  ? "b%2$d = next%2$d;"
                  : "if (b%2$d != next%2$d) b%2$d = (%1$s) InternalRow.copyValue(next%2$d);")
              .formatted(java, field));
      assignments.append(" b%1$dIsNull = next%1$dIsNull;\n".formatted(field));
    }
    body.append(assignments);
  }

  private Loop compile(boolean inRuns) {
    code.before("int[] groups = (int[]) state[%d];".formatted(GROUPS));
    String loop =
        inRuns
            ? """
              for (int from = 0, to; from < count; from = to) {
                int group = groups[rows == null ? from : rows[from]];
                for (to = from + 1; to < count && groups[rows == null ? to : rows[to]] == group; ) to++;
                %2$s
                for (int k = from; k < to; k++) { %1$s %3$s }
                %4$s
              }
              """
            : "for (int k = 0; k < count; k++) { %1$s int group = groups[i]; %2$s %3$s %4$s }";
    return code.compile(loop.formatted(code.cell(), load, body, store) + "return 0;");
  }

  private void declare(int field, boolean nullable) {
    DataType type = fields.get(field);
    String name = "b" + field;
    String element = LoopCode.arrayElement(type);
    String java = CodeGenerator.javaType(type);
    code.before(
        "%1$s[] %2$sAll = (%1$s[]) state[%3$d]; boolean[] %2$sFlags = (boolean[]) state[%4$d];"
            .formatted(element == null ? "Object" : element, name, values(field), flags(field)));
    String read =
        java.equals("boolean") ? "Boolean.TRUE.equals(%2$sAll[group])" : "(%1$s) %2$sAll[group]";
    load.append(("%1$s %2$s = " + read + ";").formatted(java, name));
    load.append(
        "boolean %sIsNull = %s;\n".formatted(name, nullable ? name + "Flags[group]" : "false"));
    store.append(
        "%sAll[group] = %s;\n"
            .formatted(name, java.equals("boolean") ? "Boolean.valueOf(" + name + ")" : name));
    if (nullable) {
      store.append("%1$sFlags[group] = %1$sIsNull;\n".formatted(name));
    }
    buffer.add(code.declare(type, name, nullable ? name + "IsNull" : null));
  }

  /** The fields that start as NULL, or that some update may make so. */
  private static boolean[] nullableFields(DeclarativeAggregate given) {
    DeclarativeAggregate function =
        (DeclarativeAggregate)
            given.mapChildren(
                child -> child.foldable() ? child : new BoundReference(0, child.dataType(), true));
    List<AttributeReference> attributes = Scala.list(function.aggBufferAttributes());
    boolean[] nullable = new boolean[attributes.size()];
    for (int round = 0; round <= nullable.length; round++) {
      List<BoundReference> assumed =
          IntStream.range(0, nullable.length)
              .mapToObj(i -> new BoundReference(i, attributes.get(i).dataType(), nullable[i]))
              .toList();
      for (int i = 0; i < nullable.length; i++) {
        nullable[i] |=
            function.initialValues().apply(i).eval(null) == null
                || bind(function.updateExpressions().apply(i), attributes, assumed).nullable();
      }
    }
    return nullable;
  }

  private static Expression bind(
      Expression expression, List<AttributeReference> attributes, List<BoundReference> references) {
    for (int i = 0; expression instanceof Attribute attribute && i < attributes.size(); i++) {
      if (attribute.exprId().equals(attributes.get(i).exprId())) {
        return references.get(i);
      }
    }
    return expression.mapChildren(child -> bind(child, attributes, references));
  }
}
