package io.github.ndarrayspark.connector.internal.convert;

import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Dimension;
import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.format.internal.type.DType;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.util.CharVarcharUtils;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DayTimeIntervalType;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.MetadataBuilder;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.types.YearMonthIntervalType;

/** Converts between Spark's types and the format's. */
public final class Schemas {
  /** Spark's type as JSON, where the format's says less: a collation, an interval's fields. */
  private static final String SPARK_TYPE = "spark.type";

  /** Marks dimensions in the metadata of Spark's columns, which outlasts filters and grouping. */
  private static final String DIMENSION = "ndarray.dimension";

  private static final String SPARK_METADATA = Field.SPARK_METADATA;

  private static final Map<DType, DataType> SIMPLE =
      Map.ofEntries(
          Map.entry(DType.BOOL, DataTypes.BooleanType),
          Map.entry(DType.INT8, DataTypes.ByteType),
          Map.entry(DType.INT16, DataTypes.ShortType),
          Map.entry(DType.INT32, DataTypes.IntegerType),
          Map.entry(DType.INT64, DataTypes.LongType),
          Map.entry(DType.FLOAT32, DataTypes.FloatType),
          Map.entry(DType.FLOAT64, DataTypes.DoubleType),
          Map.entry(DType.DATE, DataTypes.DateType),
          Map.entry(DType.TIMESTAMP, DataTypes.TimestampType),
          Map.entry(DType.of(DType.Kind.TIMESTAMP_NTZ), DataTypes.TimestampNTZType),
          Map.entry(DType.of(DType.Kind.INTERVAL_MONTHS), DataTypes.createYearMonthIntervalType()),
          Map.entry(DType.of(DType.Kind.INTERVAL_MICROS), DataTypes.createDayTimeIntervalType()),
          Map.entry(DType.STRING, DataTypes.StringType),
          Map.entry(DType.BINARY, DataTypes.BinaryType));

  private Schemas() {}

  /** Array elements always become nullable. */
  public static Field toField(StructField given) {
    StructField column =
        CharVarcharUtils.replaceCharVarcharWithStringInSchema(
                new StructType(new StructField[] {given}))
            .fields()[0];
    DataType sparkType = column.dataType().asNullable();
    DType type = toStored(sparkType);
    if (type == null) {
      throw new ArrayException(
          ArrayException.Code.INVALID_SCHEMA,
          "Cannot store column `%s` of type %s. Use scalars, and arrays, structs and maps of them: cast it."
              .formatted(column.name(), sparkType.sql()));
    }
    Map<String, String> metadata = new HashMap<>();
    if (isTime(type) || type.hasStruct() || !toSpark(type).equals(sparkType)) {
      metadata.put(SPARK_TYPE, sparkType.json());
    }
    if (column.getComment().isDefined()) {
      metadata.put(Field.COMMENT, column.getComment().get());
    }
    Metadata rest =
        new MetadataBuilder()
            .withMetadata(column.metadata())
            .remove(Field.COMMENT)
            .remove(DIMENSION)
            .build();
    if (!rest.equals(Metadata.empty())) {
      metadata.put(SPARK_METADATA, rest.json());
    }
    return new Field(column.name(), type, column.nullable(), metadata);
  }

  public static StructField toStructField(Field field) {
    Map<String, String> metadata = field.metadata();
    StructField column =
        new StructField(
            field.name(),
            metadata.containsKey(SPARK_TYPE)
                ? DataType.fromJson(metadata.get(SPARK_TYPE))
                : toSpark(field.type()),
            field.nullable(),
            metadata.containsKey(SPARK_METADATA)
                ? Metadata.fromJson(metadata.get(SPARK_METADATA))
                : Metadata.empty());
    return metadata.containsKey(Field.COMMENT)
        ? column.withComment(metadata.get(Field.COMMENT))
        : column;
  }

  public static StructField toStructField(Dimension dimension) {
    StructField field = toStructField(dimension.field());
    Metadata marked =
        new MetadataBuilder().withMetadata(field.metadata()).putBoolean(DIMENSION, true).build();
    return new StructField(field.name(), field.dataType(), false, marked);
  }

  /**
   * Dimensions are declared nullable, so that a NULL reaches the writer, whose refusal says more.
   */
  public static StructType toStruct(ArraySchema schema) {
    StructField[] columns = new StructField[schema.columnCount()];
    Arrays.setAll(
        columns,
        column ->
            column < schema.rank()
                ? withNullable(toStructField(schema.dimensions().get(column)), true)
                : toStructField(schema.field(column)));
    return new StructType(columns);
  }

  /** Whether a column of a query is, unchanged, a dimension of what the query reads. */
  public static boolean isDimension(StructField column) {
    return column.metadata().contains(DIMENSION);
  }

  public static StructField withNullable(StructField field, boolean nullable) {
    return new StructField(field.name(), field.dataType(), nullable, field.metadata());
  }

  public static DataType toSpark(DType type) {
    return switch (type.kind()) {
      case LIST ->
          type.isMap()
              ? DataTypes.createMapType(
                  toSpark(type.element().members().get(0).type()),
                  toSpark(type.element().members().get(1).type()))
              : DataTypes.createArrayType(toSpark(type.element()), true);
      case STRUCT, ENTRY ->
          new StructType(
              type.members().stream()
                  .map(
                      member ->
                          DataTypes.createStructField(member.name(), toSpark(member.type()), true))
                  .toArray(StructField[]::new));
      case DECIMAL -> DataTypes.createDecimalType(type.precision(), type.scale());
      case TIME -> DataType.fromJson("\"time(6)\"");
      default -> SIMPLE.get(type);
    };
  }

  /** The type in which values are stored, or null if there is none. */
  private static DType toStored(DataType type) {
    if (type instanceof MapType map) {
      DType key = toStored(map.keyType());
      DType value = toStored(map.valueType());
      return key == null || value == null ? null : DType.mapOf(key, value);
    } else if (type instanceof ArrayType array) {
      DType element = toStored(array.elementType());
      return element == null ? null : DType.listOf(element);
    } else if (type instanceof StructType struct) {
      List<DType.Member> members =
          Stream.of(struct.fields())
              .map(field -> new DType.Member(field.name(), toStored(field.dataType())))
              .toList();
      return members.stream().anyMatch(member -> member.type() == null)
          ? null
          : DType.structOf(members);
    }
    return toType(type);
  }

  /** The format's type for scalars and arrays of them, which operators compute on; else null. */
  public static DType toType(DataType type) {
    if (type instanceof ArrayType array) {
      DType element = toType(array.elementType());
      return element == null ? null : DType.listOf(element);
    } else if (type instanceof DecimalType decimal) {
      return DType.decimal(decimal.precision(), decimal.scale());
    } else if (type instanceof StringType) {
      return DType.STRING;
    } else if (type instanceof YearMonthIntervalType) {
      return DType.of(DType.Kind.INTERVAL_MONTHS);
    } else if (type instanceof DayTimeIntervalType) {
      return DType.of(DType.Kind.INTERVAL_MICROS);
    } else if (type.typeName().startsWith("time(")) { // The class is not in every Spark.
      return DType.of(DType.Kind.TIME);
    }
    return SIMPLE.keySet().stream()
        .filter(key -> SIMPLE.get(key).equals(type))
        .findAny()
        .orElse(null);
  }

  /** Whether Spark compares the column's values as the format does: not so under a collation. */
  public static boolean ordersAsStored(Field field) {
    return !field.type().equals(DType.STRING) || !field.metadata().containsKey(SPARK_TYPE);
  }

  private static boolean isTime(DType type) {
    return type.element() == null ? type.kind() == DType.Kind.TIME : isTime(type.element());
  }
}
