package io.github.ndarrayspark.udfs.internal.row;

import io.github.ndarrayspark.udfs.internal.base.ErrorClass;
import io.github.ndarrayspark.udfs.internal.call.JavaExpression;
import io.github.ndarrayspark.udfs.internal.call.Position;
import io.github.ndarrayspark.udfs.internal.elementwise.ArrayOutput;
import io.github.ndarrayspark.udfs.internal.elementwise.Code;
import io.github.ndarrayspark.udfs.internal.elementwise.Rewrites;
import java.io.Serializable;
import java.util.List;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.codegen.CodeGenerator;
import org.apache.spark.sql.catalyst.expressions.codegen.CodegenContext;
import org.apache.spark.sql.catalyst.expressions.codegen.ExprCode;
import org.apache.spark.sql.catalyst.expressions.objects.LambdaVariable;
import org.apache.spark.sql.catalyst.util.ArrayBasedMapData;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.catalyst.util.GenericArrayData;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/**
 * The second half of {@code rowGroupby}: computes a value for each of the {@link RowGroups}. Its
 * children are the groups, a variable, and the value in terms of that variable. Spark's {@code
 * transform} would do, but generates no code before 4.3.
 */
public final class MapGroups extends JavaExpression {
  enum Mode {
    TUPLE,
    DICT,
    TABLE
  }

  /** Puts keys and values in the form that the mode asks for. Generated code calls it. */
  public static final class Packer implements Serializable {
    private final Mode mode;
    private final DataType key;
    private final DataType value;
    private final Position position;

    private Packer(Mode mode, DataType key, DataType value, Position position) {
      this.mode = mode;
      this.key = key;
      this.value = value;
      this.position = position;
    }

    public Object pack(ArrayData keys, ArrayData values) {
      if (mode == Mode.TUPLE) {
        return new GenericInternalRow(new Object[] {keys, values});
      }
      Object[] rows = new Object[keys.numElements()];
      for (int i = 0; i < rows.length; i++) {
        if (mode == Mode.TABLE) {
          rows[i] = new GenericInternalRow(new Object[] {get(keys, i, key), get(values, i, value)});
        } else if (keys.isNullAt(i)) {
          throw position.place(
              ErrorClass.INVALID_ARGUMENT.atRuntime(
                  "A map cannot have a NULL key. Use nullFill on the keys, or another mode."));
        }
      }
      return mode == Mode.TABLE ? new GenericArrayData(rows) : new ArrayBasedMapData(keys, values);
    }

    private static Object get(ArrayData array, int index, DataType type) {
      return array.isNullAt(index) ? null : array.get(index, type);
    }
  }

  private final Mode mode;
  private final Packer packer;

  MapGroups(Mode mode, List<Expression> children) {
    super(children);
    this.mode = mode;
    DataType keys = ((StructType) children.get(0).dataType()).fields()[0].dataType();
    this.packer =
        new Packer(
            mode,
            ((ArrayType) keys).elementType(),
            children.get(2).dataType(),
            new Position(origin()));
  }

  private LambdaVariable variable() {
    return (LambdaVariable) arguments().get(1);
  }

  private int width() {
    return ((StructType) variable().dataType()).length();
  }

  @Override
  public Object eval(InternalRow row) {
    InternalRow groups = (InternalRow) arguments().get(0).eval(row);
    if (groups == null) {
      return null;
    }
    ArrayData parts = groups.getArray(1);
    Object[] values = new Object[parts.numElements()];
    for (int i = 0; i < values.length; i++) {
      Literal part = new Literal(parts.getStruct(i, width()), variable().dataType());
      Expression value =
          Rewrites.rewriteUp(arguments().get(2), node -> node.equals(variable()) ? part : node);
      values[i] = InternalRow.copyValue(value.eval(row));
    }
    return packer.pack(groups.getArray(0), new GenericArrayData(values));
  }

  @Override
  public ExprCode doGenCode(CodegenContext context, ExprCode out) {
    ExprCode groups = arguments().get(0).genCode(context);
    ExprCode part = LambdaVariable.prepareLambdaVariable(context, variable());
    ExprCode value = arguments().get(2).genCode(context);
    ArrayOutput values = new ArrayOutput(context, packer.value);
    String target = context.addReferenceObj("packer", packer, Packer.class.getName());
    String parts = context.freshName("parts");
    String i = context.freshName("i");
    String type = CodeGenerator.javaType(dataType());
    return Code.result(
        out,
        groups.code().toString(),
        "boolean %s = %s;".formatted(out.isNull(), groups.isNull()),
        "%s %s = null;".formatted(type, out.value()),
        "if (!%s) {".formatted(out.isNull()),
        "ArrayData %s = %s.getArray(1);".formatted(parts, groups.value()),
        values.allocate(parts + ".numElements()"),
        "for (int %s = 0; %s < %s.numElements(); %s++) {".formatted(i, i, parts, i),
        "%s = %s.getStruct(%s, %s);".formatted(part.value(), parts, i, width()),
        value.code().toString(),
        values.setCopy(i, value),
        "}",
        "%s = (%s) %s.pack(%s.getArray(0), %s);"
            .formatted(out.value(), type, target, groups.value(), values.result()),
        "}");
  }

  @Override
  public DataType dataType() {
    return switch (mode) {
      case TUPLE ->
          new StructType()
              .add("keys", DataTypes.createArrayType(packer.key))
              .add("values", DataTypes.createArrayType(packer.value));
      case DICT -> DataTypes.createMapType(packer.key, packer.value);
      case TABLE ->
          DataTypes.createArrayType(
              new StructType().add("key", packer.key).add("value", packer.value));
    };
  }

  @Override
  public boolean nullable() {
    return true;
  }

  @Override
  public String prettyName() {
    return "rowGroupby";
  }

  @Override
  public String sql() {
    return "rowGroupby(" + arguments().get(2).prettyName() + ", " + arguments().get(0).sql() + ")";
  }

  @Override
  protected Object parameters() {
    return mode;
  }

  @Override
  public MapGroups withArguments(List<Expression> newArguments) {
    return new MapGroups(mode, newArguments);
  }
}
