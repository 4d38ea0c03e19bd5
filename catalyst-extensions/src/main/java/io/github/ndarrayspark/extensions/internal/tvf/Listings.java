package io.github.ndarrayspark.extensions.internal.tvf;

import io.github.ndarrayspark.connector.internal.catalog.ArrayNames;
import io.github.ndarrayspark.connector.internal.catalog.ArrayOptions;
import io.github.ndarrayspark.connector.internal.catalog.Dimensions;
import io.github.ndarrayspark.connector.internal.catalog.Facts;
import io.github.ndarrayspark.connector.internal.catalog.NamedArray;
import io.github.ndarrayspark.connector.internal.catalog.WarehouseCatalog;
import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.log.Snapshot;
import io.github.ndarrayspark.format.internal.log.Tag;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Attachments;
import io.github.ndarrayspark.format.internal.schema.Dimension;
import io.github.ndarrayspark.format.internal.schema.Field;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.analysis.NoSuchNamespaceException;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.connector.catalog.Identifier;
import org.apache.spark.sql.types.StructType;

/** The functions that tell about arrays rather than read their cells. */
final class Listings {
  private Listings() {}

  static LogicalPlan history(CallArguments call) {
    long until = call.systemMillis().orElse(Long.MAX_VALUE);
    return table(
        "version BIGINT, system_time TIMESTAMP, operation STRING, cells_added BIGINT, cells_removed BIGINT,"
            + " files_added INT, files_removed INT",
        call.array("array").ref().log().history().stream()
            .filter(commit -> commit.systemTime() <= until)
            .map(
                commit ->
                    RowFactory.create(
                        commit.version(),
                        Instant.ofEpochMilli(commit.systemTime()),
                        commit.operation(),
                        commit.cellsAdded(),
                        commit.cellsRemoved(),
                        commit.filesAdded(),
                        commit.filesRemoved()))
            .toList());
  }

  static LogicalPlan describe(CallArguments call) {
    NamedArray array = call.array("array");
    Snapshot snapshot = array.snapshot();
    ArraySchema schema = snapshot.schemaAt(call.systemMillis().orElse(Long.MAX_VALUE));
    List<Row> rows = new ArrayList<>();
    for (Dimension axis : schema.dimensions()) {
      String domain =
          axis instanceof Dimension.Labelled labelled
              ? labelled.labels().length() + " labels, "
              : Dimensions.domain(axis).map(range -> "domain " + range + ", ").orElse("");
      rows.add(
          column(axis.field(), "dimension", domain + "tile extent " + Dimensions.extent(axis)));
    }
    for (Field attribute : schema.attributes()) {
      rows.add(column(attribute, "attribute", attribute.nullable() ? "" : "NOT NULL"));
    }
    Map<String, String> options = array.properties();
    options
        .keySet()
        .removeAll(List.of(ArrayOptions.DIMENSIONS, ArrayOptions.TILE_EXTENTS, "provider"));
    Facts.KEYS.forEach(options::remove);
    options.forEach((key, value) -> rows.add(RowFactory.create(key, "option", "", value)));
    for (Field attribute : schema.attributes()) {
      Attachments.writerName(attribute)
          .ifPresent(
              module -> rows.add(RowFactory.create(attribute.name(), "encoding", "", module)));
    }
    for (Tag tag : snapshot.tags()) {
      rows.add(RowFactory.create(tag.name(), "tag", "", "version " + tag.version()));
    }
    snapshot
        .features()
        .readers()
        .forEach(name -> rows.add(RowFactory.create(name, "feature", "", "needed to read")));
    snapshot
        .features()
        .writers()
        .forEach(name -> rows.add(RowFactory.create(name, "feature", "", "needed to write")));
    return table("name STRING, kind STRING, type STRING, detail STRING", rows);
  }

  static LogicalPlan list(CallArguments call) {
    ArrayNames names = ArrayNames.of(SparkSession.active());
    ArrayNames.Qualified space =
        names.namespace(call.optional("namespace").map(given -> call.string("namespace")));
    WarehouseCatalog catalog = names.warehouse(space);
    try {
      List<Row> rows = new ArrayList<>();
      for (Identifier name : catalog.listTables(space.identifier().namespace())) {
        rows.add(summary(catalog, name));
      }
      return table("name STRING, dimensions STRING, attributes STRING, location STRING", rows);
    } catch (NoSuchNamespaceException e) {
      throw call.wrong("namespace", "one that SHOW NAMESPACES IN " + catalog.name() + " lists");
    }
  }

  /** An array that cannot be opened is listed by its name alone; reading it tells why. */
  private static Row summary(WarehouseCatalog catalog, Identifier name) {
    try {
      NamedArray array = catalog.find(name).orElseThrow();
      ArraySchema schema = array.snapshot().schema();
      return RowFactory.create(
          name.name(),
          Dimensions.show(schema.dimensions()),
          schema.attributes().stream()
              .map(field -> field.name() + " " + field.type())
              .collect(Collectors.joining(", ")),
          array.location());
    } catch (ArrayException | NoSuchElementException e) {
      return RowFactory.create(name.name(), null, null, null);
    }
  }

  private static Row column(Field field, String kind, String facts) {
    StringJoiner detail = new StringJoiner(", ");
    Stream.of(facts, field.metadata().getOrDefault(Field.COMMENT, ""))
        .filter(part -> !part.isEmpty())
        .forEach(detail::add);
    return RowFactory.create(field.name(), kind, field.type().toString(), detail.toString());
  }

  private static LogicalPlan table(String columns, List<Row> rows) {
    return SparkSession.active()
        .createDataFrame(rows, StructType.fromDDL(columns))
        .queryExecution()
        .logical();
  }
}
