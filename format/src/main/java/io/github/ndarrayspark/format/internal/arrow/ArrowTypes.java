package io.github.ndarrayspark.format.internal.arrow;

import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.format.internal.type.DType;
import java.util.List;
import java.util.Map;
import org.apache.arrow.vector.types.DateUnit;
import org.apache.arrow.vector.types.FloatingPointPrecision;
import org.apache.arrow.vector.types.IntervalUnit;
import org.apache.arrow.vector.types.TimeUnit;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.FieldType;
import org.apache.arrow.vector.types.pojo.Schema;

/** The Arrow types that columns are read as. */
public final class ArrowTypes {
  private ArrowTypes() {}

  public static Schema schema(List<Field> fields) {
    return new Schema(fields.stream().map(ArrowTypes::field).toList());
  }

  private static org.apache.arrow.vector.types.pojo.Field field(Field field) {
    return new org.apache.arrow.vector.types.pojo.Field(
        field.name(),
        new FieldType(field.nullable(), type(field.type()), null, field.metadata()),
        children(field.type()).stream().map(ArrowTypes::field).toList());
  }

  /** Arrow wants the entries of a map, and their keys, declared never null. */
  private static List<Field> children(DType type) {
    if (type.element() != null) {
      return List.of(
          new Field(type.isMap() ? "entries" : "element", type.element(), !type.isMap(), Map.of()));
    }
    return type.members().stream()
        .map(
            member ->
                new Field(
                    member.name(),
                    member.type(),
                    type.kind() != DType.Kind.ENTRY || !member.name().equals("key"),
                    Map.of()))
        .toList();
  }

  private static ArrowType type(DType type) {
    return switch (type.kind()) {
      case BOOL -> ArrowType.Bool.INSTANCE;
      case INT8 -> new ArrowType.Int(8, true);
      case INT16 -> new ArrowType.Int(16, true);
      case INT32 -> new ArrowType.Int(32, true);
      case INT64 -> new ArrowType.Int(64, true);
      case FLOAT32 -> new ArrowType.FloatingPoint(FloatingPointPrecision.SINGLE);
      case FLOAT64 -> new ArrowType.FloatingPoint(FloatingPointPrecision.DOUBLE);
      case DECIMAL -> new ArrowType.Decimal(type.precision(), type.scale(), 128);
      case DATE -> new ArrowType.Date(DateUnit.DAY);
      case TIME -> new ArrowType.Time(TimeUnit.NANOSECOND, 64);
      case TIMESTAMP -> new ArrowType.Timestamp(TimeUnit.MICROSECOND, "UTC");
      case TIMESTAMP_NTZ -> new ArrowType.Timestamp(TimeUnit.MICROSECOND, null);
      case INTERVAL_MONTHS -> new ArrowType.Interval(IntervalUnit.YEAR_MONTH);
      case INTERVAL_MICROS -> new ArrowType.Duration(TimeUnit.MICROSECOND);
      case STRING -> ArrowType.Utf8.INSTANCE;
      case BINARY -> ArrowType.Binary.INSTANCE;
      case LIST -> type.isMap() ? new ArrowType.Map(false) : ArrowType.List.INSTANCE;
      case STRUCT, ENTRY -> ArrowType.Struct.INSTANCE;
    };
  }
}
