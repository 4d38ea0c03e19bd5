package io.github.ndarrayspark.udfs.internal.call;

import io.github.ndarrayspark.udfs.internal.base.Scala;
import io.github.ndarrayspark.udfs.internal.cell.Kind;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.codegen.CodeBlock;
import org.apache.spark.sql.catalyst.expressions.codegen.CodeGenerator;
import org.apache.spark.sql.catalyst.expressions.codegen.CodegenContext;
import org.apache.spark.sql.catalyst.expressions.codegen.ExprCode;
import org.apache.spark.sql.catalyst.expressions.codegen.Inline;
import org.apache.spark.sql.catalyst.expressions.codegen.JavaCode;
import org.apache.spark.sql.types.DataType;

/** Generates the Java that fills a frame, runs a kernel and reads its result. */
final class CallCode {
  private CallCode() {}

  static ExprCode generate(Call call, Invocation invocation, CodegenContext context, ExprCode out) {
    String target = context.addReferenceObj("invocation", invocation, Invocation.class.getName());
    String frame =
        context.addMutableState(
            Frame.class.getName(),
            "frame",
            name -> name + " = " + target + ".newFrame();",
            false,
            true);
    List<String> stores = new ArrayList<>();
    for (Expression argument : call.arguments()) {
      ExprCode value = argument.genCode(context);
      int slot = stores.size();
      stores.add(
          String.join(
              "\n",
              value.code().toString(),
              "if (" + value.isNull() + ") {",
              frame + ".setNull(" + slot + ");",
              "} else {",
              frame
                  + ".set"
                  + accessor(argument.dataType())
                  + "("
                  + slot
                  + ", "
                  + value.value()
                  + ");",
              "}"));
    }
    String arguments =
        context.splitExpressionsWithCurrentInputs(
            Scala.seq(stores),
            "arguments",
            Scala.seq(List.of()),
            "void",
            body -> body,
            context.splitExpressionsWithCurrentInputs$default$6());
    DataType type = call.dataType();
    String javaType = CodeGenerator.javaType(type);
    int result = stores.size();
    String code =
        String.join(
            "\n",
            arguments,
            target + ".run(" + frame + ");",
            "boolean " + out.isNull() + " = " + frame + ".isNull(" + result + ");",
            "%s %s = (%s) %s.get%s(%s);"
                .formatted(javaType, out.value(), javaType, frame, accessor(type), result));
    // Passed as an input, because a block would unescape its literal parts.
    List<JavaCode> inputs = List.of(new Inline(code));
    return out.copy(
        new CodeBlock(Scala.seq(List.of("", "")), Scala.seq(inputs)), out.isNull(), out.value());
  }

  private static String accessor(DataType type) {
    return switch (Kind.of(type)) {
      case BOOLEAN -> "Boolean";
      case BYTE, SHORT, INT, LONG -> "Long";
      case FLOAT, DOUBLE -> "Double";
      case DECIMAL, OTHER -> "Object";
    };
  }
}
