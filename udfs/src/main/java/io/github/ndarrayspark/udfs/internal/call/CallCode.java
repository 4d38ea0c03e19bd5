package io.github.ndarrayspark.udfs.internal.call;

import io.github.ndarrayspark.udfs.internal.base.Scala;
import io.github.ndarrayspark.udfs.internal.cell.Kind;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.catalyst.expressions.codegen.CodeBlock;
import org.apache.spark.sql.catalyst.expressions.codegen.CodeGenerator;
import org.apache.spark.sql.catalyst.expressions.codegen.CodegenContext;
import org.apache.spark.sql.catalyst.expressions.codegen.ExprCode;
import org.apache.spark.sql.catalyst.expressions.codegen.Inline;
import org.apache.spark.sql.catalyst.expressions.codegen.JavaCode;
import org.apache.spark.sql.types.DataType;

/** Generates the Java that fills a frame, runs a kernel and reads its result. */
final class CallCode {
  private final Call call;
  private final CodegenContext context;
  private final String target;
  private final String frame;

  private CallCode(Call call, Invocation invocation, CodegenContext context) {
    this.call = call;
    this.context = context;
    target = context.addReferenceObj("invocation", invocation, Invocation.class.getName());
    frame =
        context.addMutableState(
            Frame.class.getName(),
            "frame",
            name -> name + " = " + target + ".newFrame();",
            false,
            true);
  }

  static ExprCode generate(Call call, Invocation invocation, CodegenContext context, ExprCode out) {
    CallCode site = new CallCode(call, invocation, context);
    String code = OwnMethod.canTake(call.arguments()) ? site.inMethod(out) : site.inPlace(out);
    // Passed as an input, because a block would unescape its literal parts.
    List<JavaCode> inputs = List.of(new Inline(code));
    return out.copy(
        new CodeBlock(Scala.seq(List.of("", "")), Scala.seq(inputs)), out.isNull(), out.value());
  }

  private String inMethod(ExprCode out) {
    OwnMethod method = new OwnMethod(context, call.arguments());
    // The method names this site's frame, so no other site shares it.
    return method.call(frame, out, call.dataType(), result -> body(method.operands(), result));
  }

  private String body(List<ExprCode> values, ExprCode out) {
    String run = String.join("\n", stores(values)) + run(out);
    return declare(out)
        + call.kernel()
            .shortcut(call, context, values)
            .map(
                quick ->
                    "if (%s) {\n%s = %s;\nif (!%2$s) %s = %s;\n} else {\n%s\n}"
                        .formatted(
                            quick.condition(),
                            out.isNull(),
                            quick.isNull(),
                            out.value(),
                            quick.value(),
                            run))
            .orElse(run);
  }

  private String inPlace(ExprCode out) {
    List<ExprCode> values = call.arguments().stream().map(each -> each.genCode(context)).toList();
    return declare(out)
        + context.splitExpressionsWithCurrentInputs(
            Scala.seq(stores(values)),
            "arguments",
            Scala.seq(List.of()),
            "void",
            body -> body,
            context.splitExpressionsWithCurrentInputs$default$6())
        + run(out);
  }

  private List<String> stores(List<ExprCode> values) {
    List<String> stores = new ArrayList<>();
    for (ExprCode value : values) {
      int slot = stores.size();
      stores.add(
          "%s\nif (%s) %s.setNull(%s); else %3$s.set%s(%4$s, %s);"
              .formatted(
                  value.code(),
                  value.isNull(),
                  frame,
                  slot,
                  accessor(call.arguments().get(slot).dataType()),
                  value.value()));
    }
    return stores;
  }

  private String declare(ExprCode out) {
    DataType type = call.dataType();
    return "boolean %s = true;\n%s %s = %s;\n"
        .formatted(
            out.isNull(),
            CodeGenerator.javaType(type),
            out.value(),
            CodeGenerator.defaultValue(type, false));
  }

  private String run(ExprCode out) {
    DataType type = call.dataType();
    int result = call.arguments().size();
    return String.join(
        "\n",
        "",
        target + ".run(" + frame + ");",
        out.isNull() + " = " + frame + ".isNull(" + result + ");",
        "%s = (%s) %s.get%s(%s);"
            .formatted(out.value(), CodeGenerator.javaType(type), frame, accessor(type), result));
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
