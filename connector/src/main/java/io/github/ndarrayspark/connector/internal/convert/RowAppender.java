package io.github.ndarrayspark.connector.internal.convert;

import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.type.Physical;
import io.github.ndarrayspark.format.internal.vector.DoubleVector;
import io.github.ndarrayspark.format.internal.vector.FloatVector;
import io.github.ndarrayspark.format.internal.vector.IntVector;
import io.github.ndarrayspark.format.internal.vector.LongVector;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.format.internal.vector.VectorBuilder;
import java.math.BigInteger;
import java.math.RoundingMode;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.SpecializedGetters;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.catalyst.util.MapData;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarArray;

/** Copies values out of Spark's rows. */
public final class RowAppender {
  private RowAppender() {}

  public static void append(SpecializedGetters row, int ordinal, DType type, VectorBuilder out) {
    if (row.isNullAt(ordinal)) {
      out.addNull();
      return;
    }
    switch (type.kind()) {
      case BOOL -> out.addBool(row.getBoolean(ordinal));
      case INT8 -> out.addInt(row.getByte(ordinal));
      case INT16 -> out.addInt(row.getShort(ordinal));
      case INT32, DATE, INTERVAL_MONTHS -> out.addInt(row.getInt(ordinal));
      case INT64, TIME, TIMESTAMP, TIMESTAMP_NTZ, INTERVAL_MICROS ->
          out.addLong(row.getLong(ordinal));
      case FLOAT32 -> out.addFloat(row.getFloat(ordinal));
      case FLOAT64 -> out.addDouble(row.getDouble(ordinal));
      case STRING -> out.addBytes(row.getUTF8String(ordinal).getBytes());
      case BINARY -> out.addBytes(row.getBinary(ordinal));
      case DECIMAL ->
          appendDecimal(row.getDecimal(ordinal, type.precision(), type.scale()), type, out);
      case LIST -> {
        if (type.isMap()) {
          appendMap(row.getMap(ordinal), type.element(), out);
        } else {
          appendList(row.getArray(ordinal), type.element(), out);
        }
      }
      case STRUCT, ENTRY -> appendStruct(row.getStruct(ordinal, type.members().size()), type, out);
    }
  }

  /** Copies the first rows of a column. */
  public static void append(ColumnVector column, int rows, DType type, VectorBuilder out) {
    Vector bulk = column.hasNull() ? null : bulk(column, rows, type);
    if (bulk != null) {
      out.addRange(bulk, 0, rows);
      return;
    }
    ArrayData values = new ColumnarArray(column, 0, rows);
    for (int row = 0; row < rows; row++) {
      append(values, row, type, out);
    }
  }

  private static Vector bulk(ColumnVector column, int rows, DType type) {
    return switch (type.kind()) {
      case INT32, DATE -> new IntVector(type, column.getInts(0, rows), rows, null);
      case INT64, TIMESTAMP -> new LongVector(type, column.getLongs(0, rows), rows, null);
      case FLOAT32 -> new FloatVector(type, column.getFloats(0, rows), rows, null);
      case FLOAT64 -> new DoubleVector(type, column.getDoubles(0, rows), rows, null);
      default -> null;
    };
  }

  private static void appendDecimal(Decimal value, DType type, VectorBuilder out) {
    if (type.physical() == Physical.LONG && value.scale() == type.scale()) {
      out.addLong(value.toUnscaledLong());
      return;
    }
    BigInteger unscaled =
        value.toJavaBigDecimal().setScale(type.scale(), RoundingMode.HALF_UP).unscaledValue();
    out.add(
        type.physical() == Physical.LONG
            ? (Object) unscaled.longValueExact()
            : unscaled.toByteArray());
  }

  private static void appendStruct(InternalRow fields, DType type, VectorBuilder out) {
    for (int i = 0; i < type.members().size(); i++) {
      append(fields, i, type.members().get(i).type(), out.member(i));
    }
    out.endStruct();
  }

  private static void appendMap(MapData map, DType entry, VectorBuilder out) {
    VectorBuilder entries = out.elements();
    for (int i = 0; i < map.numElements(); i++) {
      append(map.keyArray(), i, entry.members().get(0).type(), entries.member(0));
      append(map.valueArray(), i, entry.members().get(1).type(), entries.member(1));
      entries.endStruct();
    }
    out.endList();
  }

  private static void appendList(ArrayData items, DType element, VectorBuilder out) {
    for (int i = 0; i < items.numElements(); i++) {
      append(items, i, element, out.elements());
    }
    out.endList();
  }
}
