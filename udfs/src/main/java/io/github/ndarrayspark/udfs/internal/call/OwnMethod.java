package io.github.ndarrayspark.udfs.internal.call;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.WeakHashMap;
import java.util.function.Function;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.codegen.CodeGenerator;
import org.apache.spark.sql.catalyst.expressions.codegen.CodegenContext;
import org.apache.spark.sql.catalyst.expressions.codegen.ExprCode;
import org.apache.spark.sql.catalyst.expressions.codegen.JavaCode;
import org.apache.spark.sql.types.DataType;

/**
 * Generates an expression's work as a method, and a call that passes it the operands' values.
 *
 * <p>Spark puts a whole stage into one method, and HotSpot compiles none over 8,000 bytes. A call
 * takes a tenth of the bytes of a loop, and expressions that do the same work share one method.
 */
public final class OwnMethod {
  /** The JVM allows 255 words of parameters, and an operand takes up to three. */
  private static final int MOST_OPERANDS = 80;

  private static final Map<CodegenContext, Map<Object, Declared>> DECLARED =
      Collections.synchronizedMap(new WeakHashMap<>());

  /** A method, and the field in which it says whether its result is NULL. */
  private record Declared(String name, String isNull) {}

  private final CodegenContext context;
  private final StringJoiner before = new StringJoiner("\n");
  private final StringJoiner arguments = new StringJoiner(", ");
  private final StringJoiner signature = new StringJoiner(", ");
  private final List<ExprCode> operands = new ArrayList<>();

  /** Generates the operands, which the caller evaluates. */
  public OwnMethod(CodegenContext context, List<Expression> inputs) {
    this.context = context;
    for (Expression input : inputs) {
      ExprCode value = input.genCode(context);
      before.add(value.code().toString());
      String isNull = pass("boolean", value.isNull().toString());
      String name = pass(CodeGenerator.javaType(input.dataType()), value.value().toString());
      operands.add(
          ExprCode.apply(
              JavaCode.isNullVariable(isNull), JavaCode.variable(name, input.dataType())));
    }
  }

  public static boolean canTake(List<Expression> inputs) {
    return inputs.size() <= MOST_OPERANDS;
  }

  /** The operands, as the method's body sees them. */
  public List<ExprCode> operands() {
    return operands;
  }

  /** Passes one more value, and returns its name in the method's body. */
  public String pass(String javaType, String value) {
    String name = context.freshName("given");
    arguments.add(value);
    signature.add(javaType + " " + name);
    return name;
  }

  /**
   * Declares {@code out} as the method's result.
   *
   * @param work equal for two methods only if either can stand in for the other
   * @param body gives the statements that declare and set the variables that it is handed
   */
  public String call(Object work, ExprCode out, DataType type, Function<ExprCode, String> body) {
    Map<Object, Declared> declared = DECLARED.computeIfAbsent(context, unused -> new HashMap<>());
    Declared method = declared.get(work);
    if (method == null) {
      method = declare(type, body);
      declared.put(work, method);
    }
    return "%s\n%s %s = %s(%s);\nboolean %s = %s;"
        .formatted(
            before,
            CodeGenerator.javaType(type),
            out.value(),
            method.name,
            arguments,
            out.isNull(),
            method.isNull);
  }

  private Declared declare(DataType type, Function<ExprCode, String> body) {
    String name = context.freshName("arrayWork");
    String isNull = context.addMutableState("boolean", "resultIsNull", unused -> "", false, true);
    ExprCode result =
        ExprCode.apply(
            JavaCode.isNullVariable(context.freshName("isNull")),
            JavaCode.variable(context.freshName("result"), type));
    String code =
        "private %s %s(%s) {\n%s\n%s = %s;\nreturn %s;\n}"
            .formatted(
                CodeGenerator.javaType(type),
                name,
                signature,
                body.apply(result),
                isNull,
                result.isNull(),
                result.value());
    return new Declared(context.addNewFunction(name, code, false), isNull);
  }
}
