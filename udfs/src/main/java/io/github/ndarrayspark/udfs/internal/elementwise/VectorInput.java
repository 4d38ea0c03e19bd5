package io.github.ndarrayspark.udfs.internal.elementwise;

import io.github.ndarrayspark.udfs.internal.cell.Kind;
import java.util.Set;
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
  private static final Set<Kind> DIRECT = Set.of(Kind.INT, Kind.LONG, Kind.FLOAT, Kind.DOUBLE);

  private final CodegenContext context;
  private final String vector;
  private final DataType element;
  private final boolean holdsNulls;
  private final boolean direct;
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
    this.direct = DIRECT.contains(Kind.of(element));
    this.values = context.freshName("values");
    this.start = context.freshName("start");
  }

  /** What goes before the loop. */
  String open() {
    if (!direct) {
      return "";
    }
    String finder = OperandValues.class.getName();
    String kind = Kind.class.getName() + "." + Kind.of(element);
    String state =
        context.addMutableState(
            finder, "batch", name -> "%s = new %s(%s);".formatted(name, finder, kind), false, true);
    String type = CodeGenerator.javaType(element) + "[]";
    return Code.lines(
        "%s %s = (%s) %s.behind(%s);".formatted(type, values, type, state, vector),
        "int %s = %s == null ? 0 : %s.start(%s);".formatted(start, values, finder, vector));
  }

  /** Declares {@code out} as the element at {@code index}. */
  String read(String index, ExprCode out) {
    String isNull = holdsNulls ? vector + ".isNullAt(" + index + ")" : "false";
    String value = CodeGenerator.getValue(vector, element, index);
    return direct
        ? Code.declare(
            out,
            element,
            values + " == null && " + isNull,
            "%s == null ? %s : %s[%s + (%s)]".formatted(values, value, values, start, index))
        : Code.declare(out, element, isNull, value);
  }
}
