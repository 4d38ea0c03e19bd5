package io.github.ndarrayspark.engine.internal.map;

import io.github.ndarrayspark.connector.internal.column.SparkColumns;
import io.github.ndarrayspark.engine.internal.batch.Column;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.apache.spark.sql.catalyst.expressions.BoundReference;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.catalyst.expressions.codegen.CodeAndComment;
import org.apache.spark.sql.catalyst.expressions.codegen.CodeGenerator;
import org.apache.spark.sql.catalyst.expressions.codegen.CodegenContext;
import org.apache.spark.sql.catalyst.expressions.codegen.CodegenFallback;
import org.apache.spark.sql.catalyst.expressions.codegen.ExprCode;
import org.apache.spark.sql.catalyst.expressions.codegen.FalseLiteral$;
import org.apache.spark.sql.catalyst.expressions.codegen.JavaCode;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.vectorized.ColumnVector;

/**
 * The source of one loop over cells, whose body Spark's own {@code genCode} fills, so that every
 * expression keeps its meaning. Expressions read input {@code n} through a bound reference to
 * ordinal {@code n}; further ordinals are the variables that the maker {@link #declare declares}.
 */
public final class LoopCode {
  private final CodegenContext context = new CodegenContext();
  private final List<DataType> types = new ArrayList<>();
  private final List<ExprCode> variables = new ArrayList<>();
  private final StringBuilder setUp = new StringBuilder();
  private final StringBuilder loads = new StringBuilder();

  /** What the code of a loop depends on, of the columns that it is given. */
  public record Shape(boolean hasNulls, List<Boolean> coded) {
    public static Shape of(List<Column> columns) {
      return new Shape(
          columns.stream().anyMatch(Column::mayBeNull),
          columns.stream().map(column -> column.codes() != null).toList());
    }
  }

  public LoopCode(List<DataType> inputs, Shape shape) {
    for (int n = 0; n < inputs.size(); n++) {
      load(n, inputs.get(n), shape.coded().get(n), shape.hasNulls());
    }
  }

  /** The type of the array that holds a type's values, or null if they are not numbers in one. */
  public static String arrayElement(DataType type) {
    String java = CodeGenerator.javaType(type);
    return switch (java) {
      case "byte", "short", "int" -> "int";
      case "long", "float", "double" -> java;
      default -> null;
    };
  }

  /** Lets expressions read a local variable; its flag for NULL may be null. */
  public BoundReference declare(DataType type, String value, String isNull) {
    types.add(type);
    variables.add(
        ExprCode.apply(
            isNull == null ? FalseLiteral$.MODULE$ : JavaCode.isNullVariable(isNull),
            JavaCode.variable(value, type)));
    return new BoundReference(types.size() - 1, type, isNull != null);
  }

  /** Adds the code that computes a value to a body, and lets expressions read the result. */
  public BoundReference keep(Expression expression, StringBuilder body) {
    ExprCode result = compute(expression, body);
    String value = context.freshName("kept");
    body.append(
        "%s %s = %s; boolean %2$sIsNull = %s;\n"
            .formatted(
                CodeGenerator.javaType(expression.dataType()),
                value,
                result.value(),
                result.isNull()));
    return declare(
        expression.dataType(), value, bind(expression).nullable() ? value + "IsNull" : null);
  }

  /** Adds the code that computes a value to a body. */
  public ExprCode compute(Expression expression, StringBuilder body) {
    Expression bound = Square.within(bind(expression));
    context.currentVars_$eq(Scala.seq(variables));
    context.INPUT_ROW_$eq(null);
    if (bound.exists(part -> part instanceof CodegenFallback)) {
      context.INPUT_ROW_$eq(boxInputs(bound, body));
    }
    ExprCode result = bound.genCode(context);
    body.append(result.code()).append('\n');
    return result;
  }

  /** Adds a statement that runs once, before the first cell. */
  public void before(String statement) {
    setUp.append(statement).append('\n');
  }

  /** The statements that find the position {@code i} of the {@code k}th cell, and read it. */
  public String cell() {
    return "int i = rows == null ? k : rows[k];\n" + loads;
  }

  /** Compiles the body of {@link Loop#run}. Spark keeps the class for the next equal source. */
  public Loop compile(String body) {
    String source =
        """
        public Object generate(Object[] references) { return new TileLoop(references); }
        final class TileLoop extends %s {
          private Object[] references;
          %s
          public TileLoop(Object[] references) {
            this.references = references;
            int partitionIndex = 0;
            %s
            %s
          }
          %s
          public int run(%s[] inputs, int[] rows, int count, Object[] state) {
            %s
            %s
          }
        }
        """
            .formatted(
                Loop.class.getName(),
                context.declareMutableStates(),
                context.initMutableStates(),
                context.initPartition(),
                context.declareAddedFunctions(),
                Column.class.getName(),
                setUp,
                body);
    return (Loop)
        CodeGenerator.compile(new CodeAndComment(source, context.getPlaceHolderToComments()))
            ._1()
            .generate(Scala.list(context.references()).toArray());
  }

  /** Rewrites each reference that an expression holds. */
  public static Expression rebind(
      Expression expression, Function<BoundReference, Expression> change) {
    return expression instanceof BoundReference reference
        ? change.apply(reference)
        : expression.mapChildren(child -> rebind(child, change));
  }

  /** Tells an expression which of its variables cannot be NULL, which spares it their checks. */
  private Expression bind(Expression expression) {
    return rebind(
        expression,
        reference ->
            new BoundReference(
                reference.ordinal(),
                reference.dataType(),
                !variables.get(reference.ordinal()).isNull().equals(FalseLiteral$.MODULE$)));
  }

  /** An expression without generated code reads its inputs from a row. */
  private String boxInputs(Expression expression, StringBuilder body) {
    String row = context.freshName("boxed");
    before(
        "InternalRow %s = new %s(%d);"
            .formatted(row, GenericInternalRow.class.getName(), types.size()));
    rebind(
        expression,
        reference -> {
          ExprCode input = variables.get(reference.ordinal());
          body.append(
              "%s.update(%d, %s ? null : (Object) %s);\n"
                  .formatted(
                      row,
                      reference.ordinal(),
                      input.isNull(),
                      boxed(reference.dataType(), input)));
          return reference;
        });
    return row;
  }

  /** The code of a value as an object. */
  public static String boxed(DataType type, ExprCode code) {
    return CodeGenerator.isPrimitiveType(type)
        ? "%s.valueOf((%s) %s)"
            .formatted(CodeGenerator.boxedType(type), CodeGenerator.javaType(type), code.value())
        : code.value().toString();
  }

  private void load(int n, DataType type, boolean coded, boolean hasNulls) {
    String name = "in" + n;
    String column = "inputs[" + n + "]";
    String place = coded ? name + "At" : "i";
    if (coded) {
      before("int[] %sCodes = %s.codes();".formatted(name, column));
      loads.append("int %1$sAt = %1$sCodes[i];\n".formatted(name));
    }
    String element = arrayElement(type);
    String java = CodeGenerator.javaType(type);
    String read;
    if (element == null) {
      before(
          "%s %sValues = %s.of(%s, %s.values());"
              .formatted(
                  ColumnVector.class.getName(),
                  name,
                  SparkColumns.class.getName(),
                  context.addReferenceObj("type", type, DataType.class.getName()),
                  column));
      read = CodeGenerator.getValueFromVector(name + "Values", type, place);
    } else {
      before(
          "%1$s[] %2$sValues = (%1$s[]) %3$s.numbers(%4$s.values());"
              .formatted(element, name, Column.class.getName(), column));
      read = "(%s) %sValues[%s]".formatted(java, name, place);
    }
    if (hasNulls) {
      before("long[] %sValid = %s.values().validity();".formatted(name, column));
      loads.append(
          "boolean %1$sIsNull = %3$s(%1$sValid != null && (%1$sValid[%2$s >>> 6] & (1L << %2$s)) == 0L);\n"
              .formatted(name, place, coded ? place + " < 0 || " : ""));
      read = "%sIsNull ? %s : %s".formatted(name, CodeGenerator.defaultValue(type, true), read);
    }
    loads.append("%s %s = %s;\n".formatted(java, name, read));
    declare(type, name, hasNulls ? name + "IsNull" : null);
  }
}
