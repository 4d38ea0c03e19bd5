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

  /** Keeps the array's memory under its own type, without which each store would fence the JIT. */
  public String allocate(String length) {
    if (!primitive) {
      return "Object[] %s = new Object[%s];".formatted(name, length);
    }
    return """
        %1$s %2$s = %1$s.createFreshArray(%3$s, %4$s);
        long[] %2$sWords = (long[]) java.util.Objects.requireNonNull(%2$s.getBaseObject());
        long %2$sStart = %2$s.getBaseOffset() + %1$s.calculateHeaderPortionInBytes(%3$s);"""
        .formatted(UnsafeArrayData.class.getName(), name, length, item.defaultSize());
  }

  public String set(String index, ExprCode value) {
    if (!primitive) {
      return "if (!%s) %s".formatted(value.isNull(), setObject(index, value.value().toString()));
    }
    return """
        if (%1$s) %2$s.setNullAt(%3$s);
        else Platform.put%4$s(%2$sWords, %2$sStart + %5$sL * %3$s, %6$s);"""
        .formatted(
            value.isNull(),
            name,
            index,
            CodeGenerator.primitiveTypeName(item),
            item.defaultSize(),
            value.value());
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
