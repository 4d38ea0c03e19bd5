package io.github.ndarrayspark.connector.internal.export;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.interchange.internal.cf.TimeUnits;
import io.github.ndarrayspark.interchange.internal.grid.Descriptions;
import java.util.List;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.StructField;

/** Reads the {@link Descriptions} in the metadata of Spark's columns. */
final class ColumnNotes {
  private static final List<String> PLAIN =
      List.of("long_name", "standard_name", TimeUnits.UNITS, TimeUnits.CALENDAR);

  private ColumnNotes() {}

  /** An entry of the metadata, or an empty string. */
  static String text(StructField column, String key) {
    return column.metadata().contains(key)
            && column.metadata().map().apply(key) instanceof String text
        ? text
        : "";
  }

  /** An entry that holds a JSON object, or an empty object. */
  static ObjectNode json(StructField column, String key) {
    return Descriptions.parse(text(column, key).isEmpty() ? null : text(column, key));
  }

  /** The attributes to write for a column. The plain entries, which users can set, win. */
  static ObjectNode attributes(StructField column) {
    ObjectNode attributes =
        json(column, Descriptions.VARIABLE).get(Descriptions.ATTRIBUTES) instanceof ObjectNode kept
            ? kept
            : Descriptions.JSON.createObjectNode();
    for (String key : PLAIN) {
      String value = text(column, key);
      if (!value.isEmpty() && !value.equals(attributes.path(key).asText().trim())) {
        attributes.put(key, value);
      }
    }
    if (!column.metadata().contains(Descriptions.VARIABLE)) {
      column
          .getComment()
          .filter(comment -> !comment.equals(text(column, TimeUnits.UNITS)))
          .foreach(comment -> attributes.put(Field.COMMENT, comment));
    }
    return attributes;
  }

  static Column reference(StructField column) {
    return functions.col("`" + column.name().replace("`", "``") + "`");
  }
}
