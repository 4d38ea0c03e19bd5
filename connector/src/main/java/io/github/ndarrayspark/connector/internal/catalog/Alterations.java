package io.github.ndarrayspark.connector.internal.catalog;

import io.github.ndarrayspark.connector.internal.convert.Defaults;
import io.github.ndarrayspark.connector.internal.convert.Schemas;
import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.log.Change;
import io.github.ndarrayspark.format.internal.schema.Attachments;
import io.github.ndarrayspark.format.internal.schema.Field;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.connector.catalog.TableChange;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;

/** Turns ALTER TABLE into a commit. No alteration rewrites data. */
final class Alterations {
  private Alterations() {}

  static Change toChange(Configuration settings, TableChange... alterations) {
    Change change = Change.of("ALTER");
    for (TableChange alteration : alterations) {
      if (alteration instanceof TableChange.SetProperty set && isModules(set.property())) {
        change.alter(ModuleOption.parse(set.value(), settings));
      } else if (alteration instanceof TableChange.RemoveProperty remove
          && isModules(remove.property())) {
        change.alter(Attachments::retireAll);
      } else if (alteration instanceof TableChange.SetProperty set && isEncoding(set.property())) {
        change.alter(
            schema ->
                EncodingOptions.apply(schema, ArrayOptions.normalize(set.property()), set.value()));
      } else if (alteration instanceof TableChange.RemoveProperty remove
          && isEncoding(remove.property())) {
        change.alter(
            schema ->
                EncodingOptions.apply(schema, ArrayOptions.normalize(remove.property()), null));
      } else if (alteration instanceof TableChange.SetProperty set) {
        String key = setting(set.property());
        Settings.check(key, set.value())
            .ifPresentOrElse(
                value -> change.setProperties(Map.of(key, value)),
                () -> change.unsetProperties(List.of(key)));
      } else if (alteration instanceof TableChange.RemoveProperty remove) {
        change.unsetProperties(List.of(setting(remove.property())));
      } else if (alteration instanceof TableChange.AddColumn add
          && add.fieldNames().length == 1
          && add.position() == null) {
        change.addAttributes(List.of(attribute(add)));
      } else if (alteration instanceof TableChange.RenameColumn rename
          && rename.fieldNames().length == 1) {
        change.renameAttribute(rename.fieldNames()[0], rename.newName());
      } else if (alteration instanceof TableChange.DeleteColumn drop
          && drop.fieldNames().length == 1) {
        change.dropAttribute(drop.fieldNames()[0]);
      } else {
        throw new ArrayException(
            ArrayException.Code.UNSUPPORTED,
            "An array can change its settings, gain attributes at the end, and rename or drop whole attributes. To change a type or a struct's fields, add an attribute, UPDATE it from the old one and drop that; for anything else, use CREATE OR REPLACE ARRAY ... AS SELECT.");
      }
    }
    return change;
  }

  private static Field attribute(TableChange.AddColumn add) {
    StructField column =
        DataTypes.createStructField(add.fieldNames()[0], add.dataType(), add.isNullable());
    column = add.comment() == null ? column : column.withComment(add.comment());
    return add.defaultValue() == null
        ? Schemas.toField(column)
        : Defaults.added(column, add.defaultValue().getSql());
  }

  private static boolean isEncoding(String property) {
    return EncodingOptions.KEYS.contains(ArrayOptions.normalize(property));
  }

  private static boolean isModules(String property) {
    return property.equalsIgnoreCase(ModuleOption.KEY);
  }

  private static String setting(String property) {
    String key = ArrayOptions.normalize(property);
    if (ArrayOptions.LAYOUT.contains(key)) {
      throw new ArrayException(
          ArrayException.Code.UNSUPPORTED,
          "%s is fixed when an array is made. To change it, use CREATE OR REPLACE ARRAY ... AS SELECT."
              .formatted(key));
    }
    if (!Settings.has(key)) {
      throw ArrayOptions.unknown(key);
    }
    return key;
  }
}
