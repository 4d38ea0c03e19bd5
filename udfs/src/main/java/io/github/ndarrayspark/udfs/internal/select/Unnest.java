package io.github.ndarrayspark.udfs.internal.select;

import io.github.ndarrayspark.udfs.internal.base.Dialect;
import io.github.ndarrayspark.udfs.internal.call.Arguments;
import io.github.ndarrayspark.udfs.internal.call.Frame;
import io.github.ndarrayspark.udfs.internal.call.Kernel;
import io.github.ndarrayspark.udfs.internal.cell.ArrayLayout;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Explode;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Generator;
import org.apache.spark.sql.catalyst.expressions.Inline;
import org.apache.spark.sql.catalyst.expressions.SpecificInternalRow;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.catalyst.util.GenericArrayData;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** {@code UNNEST(a, ...)}: a row for each item of the first axis, shorter arrays padded. */
public final class Unnest {
  private Unnest() {}

  /**
   * Returns a generator over resolved arrays. Its columns are {@code col} for one array, otherwise
   * {@code col0}, {@code col1} and so on, and then {@code ordinality}, a BIGINT from 1, if asked.
   */
  public static Generator of(List<Expression> arrays, boolean withOrdinality) {
    Arguments arguments = new Arguments("UNNEST", arrays, Dialect.SPARK);
    StructType row = new StructType();
    List<ArrayLayout> items = new ArrayList<>();
    for (int i = 0; i < arrays.size(); i++) {
      arguments.array(i);
      DataType item = ((ArrayType) arguments.get(i).dataType()).elementType();
      row = row.add(arrays.size() == 1 ? "col" : "col" + i, item);
      items.add(ArrayLayout.of(item, 1));
    }
    if (withOrdinality) {
      row = row.add("ordinality", DataTypes.LongType);
    } else if (arrays.size() == 1) {
      return new Explode(arguments.get(0));
    }
    return new Inline(arguments.call(DataTypes.createArrayType(row, false), new Zip(items, row)));
  }

  private record Zip(List<ArrayLayout> items, StructType row) implements Kernel {
    @Override
    public boolean acceptsNull(int argument) {
      return true;
    }

    @Override
    public void apply(Frame frame) {
      int length = 0;
      for (int i = 0; i < frame.count(); i++) {
        length = Math.max(length, frame.isNull(i) ? 0 : frame.getArray(i).numElements());
      }
      Object[] rows = new Object[length];
      for (int index = 0; index < length; index++) {
        InternalRow values = new SpecificInternalRow(row);
        for (int i = 0; i < frame.count(); i++) {
          move(frame.getArray(i), index, values, i);
        }
        if (row.size() > frame.count()) {
          values.setLong(frame.count(), index + 1L);
        }
        rows[index] = values;
      }
      frame.returnObject(new GenericArrayData(rows));
    }

    private void move(ArrayData from, int index, InternalRow to, int field) {
      if (from == null || index >= from.numElements() || from.isNullAt(index)) {
        to.setNullAt(field);
        return;
      }
      switch (items.get(field).kind()) {
        case BOOLEAN -> to.setBoolean(field, from.getBoolean(index));
        case BYTE -> to.setByte(field, from.getByte(index));
        case SHORT -> to.setShort(field, from.getShort(index));
        case INT -> to.setInt(field, from.getInt(index));
        case LONG -> to.setLong(field, from.getLong(index));
        case FLOAT -> to.setFloat(field, from.getFloat(index));
        case DOUBLE -> to.setDouble(field, from.getDouble(index));
        case DECIMAL, OTHER -> to.update(field, from.get(index, items.get(field).element()));
      }
    }
  }
}
