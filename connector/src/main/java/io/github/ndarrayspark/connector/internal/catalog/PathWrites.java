package io.github.ndarrayspark.connector.internal.catalog;

import io.github.ndarrayspark.connector.internal.access.ArrayRef;
import io.github.ndarrayspark.connector.internal.convert.Schemas;
import io.github.ndarrayspark.connector.internal.write.ArrayWriter;
import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.log.Change;
import io.github.ndarrayspark.format.internal.log.Snapshot;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.format.internal.type.DType;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.types.StructField;

/** Carries out {@code DataFrameWriter.save} in each of its modes. Every mode is one commit. */
public final class PathWrites {
  private PathWrites() {}

  public static void save(ArrayRef ref, SaveMode mode, ArrayOptions options, Dataset<Row> rows) {
    Optional<Snapshot> existing = NamedArray.find(ref).map(NamedArray::snapshot);
    if (existing.isEmpty() || mode == SaveMode.ErrorIfExists) {
      try {
        NewArray.of(rows, options).commit(ref, false);
        return;
      } catch (ArrayException e) {
        // Another writer made the array first, and this write now meets an existing one.
        existing = NamedArray.find(ref).map(NamedArray::snapshot);
        boolean lostRace =
            e.code() == ArrayException.Code.ALREADY_EXISTS
                || e.code() == ArrayException.Code.COMMIT_CONFLICT;
        if (!lostRace || existing.isEmpty() || mode == SaveMode.ErrorIfExists) {
          throw e;
        }
      }
    }
    if (mode == SaveMode.Append) {
      options.checkAgreeWith(ref.name(), existing.get());
      write(ref, existing.get(), rows, Change.of("WRITE"));
    } else if (mode == SaveMode.Overwrite) {
      overwrite(ref, existing.get(), options, rows);
    }
  }

  private static void write(ArrayRef ref, Snapshot base, Dataset<Row> rows, Change change) {
    ArrayWriter.commit(ref, base, ArrayWriter.stage(ref, base, rows, change));
  }

  /** Keeps the definition and the history, unless the options or the rows call for another. */
  private static void overwrite(
      ArrayRef ref, Snapshot base, ArrayOptions options, Dataset<Row> rows) {
    ArraySchema schema = base.schema();
    boolean rowsDefineColumns =
        schema.rank() == 0 || options.get(ArrayOptions.DIMENSIONS).isPresent();
    if ((rowsDefineColumns && !fits(schema, rows)) || options.layoutConflict(schema).isPresent()) {
      NewArray.of(rows, options.inheriting(base)).commit(ref, true);
    } else {
      write(ref, base, rows, Change.of("OVERWRITE").overwrite().setProperties(options.settings()));
    }
  }

  private static boolean fits(ArraySchema schema, Dataset<Row> rows) {
    Map<String, DType> given = new HashMap<>();
    for (StructField column : rows.schema().fields()) {
      if (!DeclaredColumns.isValidTime(column.name())) {
        given.put(column.name().toLowerCase(Locale.ROOT), Schemas.toField(column).type());
      }
    }
    return given.equals(
        schema.fields().stream()
            .collect(
                Collectors.toMap(field -> field.name().toLowerCase(Locale.ROOT), Field::type)));
  }
}
