package io.github.ndarrayspark.udfs.internal.elementwise;

import io.github.ndarrayspark.udfs.internal.cell.Kind;
import io.github.ndarrayspark.udfs.internal.cell.RangeView;
import org.apache.spark.sql.catalyst.expressions.codegen.CodeGenerator;
import org.apache.spark.sql.catalyst.expressions.codegen.CodegenContext;
import org.apache.spark.sql.catalyst.expressions.codegen.ExprCode;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;

/**
 * Generates the Java that reads one vector's elements: from a primitive array where {@link
 * OperandValues} finds one, otherwise through getters. The JIT drops the way that a query never
 * takes.
 */
final class VectorInput {

  private final CodegenContext context;
  private final String vector;
  private final DataType element;
  private final boolean holdsNulls;
  private final boolean direct;
  private final String base;
  private final String values;
  private final String start;

  /** Reads the variable {@code vector}, which is a last axis of an array of type {@code array}. */
  VectorInput(CodegenContext context, String vector, ArrayType array) {
    ArrayType last = array;
    while (last.elementType() instanceof ArrayType inner) {
      last = inner;
    }
    this.context = context;
    this.vector = vector;
    this.element = last.elementType();
    this.holdsNulls = last.containsNull();
    this.direct = OperandValues.KINDS.contains(Kind.of(element));
    this.base = context.freshName("base");
    this.values = context.freshName("values");
    this.start = context.freshName("start");
  }

  /** What goes before the loop. */
  String open() {
    String views = RangeView.class.getName();
    String code =
        Code.lines(
            "ArrayData %s = %s.base(%s);".formatted(base, views, vector),
            "int %s = %s.start(%s);".formatted(start, views, vector));
    if (!direct) {
      return code;
    }
    String state = OperandValues.declare(context, Kind.of(element));
    String type = CodeGenerator.javaType(element) + "[]";
    return Code.lines(
        code,
        "%s %s = (%s) %s.behind(%s);".formatted(type, values, type, state, vector),
        "if (%s != null) %s = %s.start(%s);"
            .formatted(values, start, OperandValues.class.getName(), vector));
  }

  /** Declares {@code out} as the element at {@code index}. */
  String read(String index, ExprCode out) {
    String at = start + " + (" + index + ")";
    String isNull = holdsNulls ? base + ".isNullAt(" + at + ")" : "false";
    String value = CodeGenerator.getValue(base, element, at);
    return direct
        ? Code.declare(
            out,
            element,
            values + " == null && " + isNull,
            "%s == null ? %s : %s[%s]".formatted(values, value, values, at))
        : Code.declare(out, element, isNull, value);
  }
}
