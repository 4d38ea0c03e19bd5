package io.github.ndarrayspark.udfs.internal.elementwise;

import io.github.ndarrayspark.udfs.internal.base.Scala;
import java.util.List;
import org.apache.spark.sql.catalyst.expressions.codegen.CodeBlock;
import org.apache.spark.sql.catalyst.expressions.codegen.CodeGenerator;
import org.apache.spark.sql.catalyst.expressions.codegen.CodegenContext;
import org.apache.spark.sql.catalyst.expressions.codegen.ExprCode;
import org.apache.spark.sql.catalyst.expressions.codegen.Inline;
import org.apache.spark.sql.catalyst.expressions.codegen.JavaCode;
import org.apache.spark.sql.types.DataType;

/** Helps to write generated Java as plain strings. */
public final class Code {
  private Code() {}

  /** Returns {@code out} with the code that declares and sets its two variables. */
  public static ExprCode result(ExprCode out, String... lines) {
    // Passed as an input, because a block would unescape its literal parts.
    List<JavaCode> inputs = List.of(new Inline(lines(lines)));
    return out.copy(
        new CodeBlock(Scala.seq(List.of("", "")), Scala.seq(inputs)), out.isNull(), out.value());
  }

  public static String lines(String... lines) {
    return String.join("\n", lines);
  }

  /** Fresh names for a value and its NULL flag, which the caller declares. */
  public static ExprCode variable(CodegenContext context, String name, DataType type) {
    return ExprCode.apply(
        JavaCode.isNullVariable(context.freshName(name + "IsNull")),
        JavaCode.variable(context.freshName(name), type));
  }

  /** Declares both variables, computing the value only if it is not NULL. */
  public static String declare(ExprCode variable, DataType type, String isNull, String value) {
    return lines(
        "boolean " + variable.isNull() + " = " + isNull + ";",
        CodeGenerator.javaType(type) + " " + variable.value() + " = " + empty(type) + ";",
        "if (!" + variable.isNull() + ") " + variable.value() + " = " + value + ";");
  }

  /** What a variable holds while it is NULL. */
  public static String empty(DataType type) {
    return CodeGenerator.defaultValue(type, false);
  }
}
