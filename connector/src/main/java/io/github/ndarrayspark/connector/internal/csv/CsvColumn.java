package io.github.ndarrayspark.connector.internal.csv;

import io.github.ndarrayspark.interchange.internal.base.SourceErrors;
import java.io.Serializable;
import java.util.List;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;

/**
 * A column of the result.
 *
 * @param sources the names of the file's columns that it comes from, in the order of its elements
 * @param folded whether it is an array with one element from each source
 * @param cellType the type of one source's cells, or null until it is known
 * @param isNanos whether it is the part of its sources' times that lies below a microsecond
 */
record CsvColumn(
    String name,
    List<String> sources,
    boolean folded,
    DataType cellType,
    Spelling spelling,
    boolean isNanos)
    implements Serializable {
  CsvColumn(
      String name, List<String> sources, boolean folded, DataType cellType, Spelling spelling) {
    this(name, sources, folded, cellType, spelling, false);
  }

  /** The column of what this one's timestamps cannot hold. */
  CsvColumn nanos(String called) {
    return new CsvColumn(called, sources, folded, DataTypes.IntegerType, spelling, true);
  }

  CsvColumn as(DataType type, Spelling how) {
    return new CsvColumn(name, sources, folded, type, how);
  }

  /** This column under the name and type that the user declared. */
  CsvColumn declared(StructField field) {
    if (folded && !(field.dataType() instanceof ArrayType)) {
      throw SourceErrors.invalid(
          "`%s` is folded into an array, but declared as %s. Declare it as ARRAY<%2$s>."
              .formatted(name, field.dataType().sql()));
    }
    DataType type = folded ? ((ArrayType) field.dataType()).elementType() : field.dataType();
    return new CsvColumn(field.name(), sources, folded, type, spelling);
  }

  StructField field() {
    return DataTypes.createStructField(
        name, folded ? DataTypes.createArrayType(cellType) : cellType, true);
  }
}
