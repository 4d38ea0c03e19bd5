package io.github.ndarrayspark.udfs.internal.elementwise;

import org.apache.spark.sql.catalyst.expressions.UnsafeArrayData;
import org.apache.spark.sql.catalyst.expressions.codegen.CodeGenerator;
import org.apache.spark.sql.catalyst.expressions.codegen.CodegenContext;
import org.apache.spark.sql.catalyst.expressions.codegen.ExprCode;
import org.apache.spark.sql.catalyst.util.GenericArrayData;
import org.apache.spark.sql.types.DataType;

/**
 * Generates the Java that fills one new vector: unboxed for primitives, which Spark then copies.
 */
public final class ArrayOutput {
  private final String name;
  private final DataType item;
  private final boolean primitive;

  public ArrayOutput(CodegenContext context, DataType item) {
    this.name = context.freshName("output");
    this.item = item;
    this.primitive = CodeGenerator.isPrimitiveType(item);
  }

  public String allocate(String length) {
    String unsafe = UnsafeArrayData.class.getName();
    return primitive
        ? "%s %s = %s.createFreshArray(%s, %s);"
            .formatted(unsafe, name, unsafe, length, item.defaultSize())
        : "Object[] %s = new Object[%s];".formatted(name, length);
  }

  public String set(String index, ExprCode value) {
    return primitive
        ? "if (%s) %s.setNullAt(%s); else %s.set%s(%s, %s);"
            .formatted(
                value.isNull(),
                name,
                index,
                name,
                CodeGenerator.primitiveTypeName(item),
                index,
                value.value())
        : "if (!%s) %s".formatted(value.isNull(), setObject(index, value.value().toString()));
  }

  /** As {@link #set}, for a value that may live in a buffer which the next one reuses. */
  public String setCopy(String index, ExprCode value) {
    String copy = "InternalRow.copyValue(" + value.value() + ")";
    return primitive
        ? set(index, value)
        : "if (!%s) %s".formatted(value.isNull(), setObject(index, copy));
  }

  String setObject(String index, String value) {
    return "%s[%s] = %s;".formatted(name, index, value);
  }

  /** The finished vector, as a Java expression. */
  public String result() {
    return primitive ? name : "new " + GenericArrayData.class.getName() + "(" + name + ")";
  }
}
