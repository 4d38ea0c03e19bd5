package io.github.ndarrayspark.udfs.internal.fold;

import io.github.ndarrayspark.udfs.internal.base.Dialect;
import io.github.ndarrayspark.udfs.internal.call.Types;
import io.github.ndarrayspark.udfs.internal.cell.Kind;
import io.github.ndarrayspark.udfs.internal.elementwise.Code;
import io.github.ndarrayspark.udfs.internal.elementwise.Guard;
import java.io.Serializable;
import java.util.List;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.codegen.CodeGenerator;
import org.apache.spark.sql.catalyst.expressions.codegen.ExprCode;
import org.apache.spark.sql.types.DataType;

/**
 * A {@link Fold} with its types: how to feed it and read it, interpreted and as generated Java.
 *
 * @param input the type to which elements are cast first, or null to take them as they are
 */
record Reducer(Class<? extends Fold> fold, DataType input, DataType result, Dialect dialect)
    implements Serializable {
  Expression convert(Expression element) {
    Expression finite = Guard.normalize(element, dialect);
    return input == null ? finite : Types.cast(finite, input);
  }

  Fold create() {
    try {
      return fold.getConstructor().newInstance();
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(fold + " needs a public constructor without arguments", e);
    }
  }

  /** Gives a fold one element, or one pair. */
  static void add(Fold target, Object[] elements) {
    Object value = elements[0];
    if (value == null || elements[elements.length - 1] == null) {
      target.skip();
    } else if (elements.length == 2) {
      target.addPair((Double) value, (Double) elements[1]);
    } else if (value instanceof Boolean flag) {
      target.add(flag ? 1L : 0L);
    } else if (value instanceof Double || value instanceof Float) {
      target.add(((Number) value).doubleValue());
    } else if (value instanceof Number number) {
      target.add(number.longValue());
    } else {
      target.addObject(value);
    }
  }

  Object read(Fold source) {
    if (source.isNull()) {
      return null;
    }
    Kind kind = Kind.of(result);
    return switch (kind.lane()) {
      case LONG -> kind.box(source.longValue());
      case DOUBLE -> kind.box(source.doubleValue());
      case OBJECT -> source.objectValue();
    };
  }

  String createCode(String variable) {
    return "%s %s = new %s();"
        .formatted(fold.getCanonicalName(), variable, fold.getCanonicalName());
  }

  static String addCode(String variable, List<ExprCode> elements) {
    ExprCode first = elements.get(0);
    ExprCode last = elements.get(elements.size() - 1);
    String call =
        elements.size() == 2
            ? "addPair(" + first.value() + ", " + last.value() + ")"
            : switch (first.value().javaType().getName()) {
              case "boolean" -> "add(" + first.value() + " ? 1L : 0L)";
              case "byte", "short", "int", "long" -> "add((long) " + first.value() + ")";
              case "float", "double" -> "add((double) " + first.value() + ")";
              default -> "addObject(" + first.value() + ")";
            };
    return "if (%s || %s) %s.skip(); else %s.%s;"
        .formatted(first.isNull(), last.isNull(), variable, variable, call);
  }

  /** Declares {@code out} as the fold's result so far. */
  String readCode(String variable, ExprCode out) {
    Kind kind = Kind.of(result);
    String getter =
        switch (kind.lane()) {
          case LONG -> ".longValue()";
          case DOUBLE -> ".doubleValue()";
          case OBJECT -> ".objectValue()";
        };
    String value =
        kind == Kind.BOOLEAN
            ? variable + getter + " != 0"
            : "(" + CodeGenerator.javaType(result) + ") " + variable + getter;
    return Code.declare(out, result, variable + ".isNull()", value);
  }
}
