package io.github.ndarrayspark.connector.internal.grow;

import io.github.ndarrayspark.connector.internal.access.ArrayRef;
import io.github.ndarrayspark.connector.internal.access.ArrayView;
import io.github.ndarrayspark.connector.internal.convert.Epochs;
import io.github.ndarrayspark.connector.internal.convert.Schemas;
import io.github.ndarrayspark.connector.internal.source.FileImport;
import io.github.ndarrayspark.connector.internal.write.ArrayWriter;
import io.github.ndarrayspark.format.internal.log.Change;
import io.github.ndarrayspark.format.internal.log.Snapshot;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Dimension;
import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.format.internal.schema.Growth;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.write.TimeLabels;
import io.github.ndarrayspark.interchange.internal.base.SourceOptions;
import io.github.ndarrayspark.interchange.internal.grid.LabelSets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Writes the cells of files into an array, in one commit. Variables match attributes by name. */
public final class FileAppend {
  private static final Logger LOG = LoggerFactory.getLogger(FileAppend.class);

  private FileAppend() {}

  /** The options are those for reading files. */
  public static void run(
      ArrayView array, String path, Map<String, String> options, boolean overwrites) {
    ArrayRef ref = array.ref();
    Snapshot base = array.current();
    boolean named = new CaseInsensitiveStringMap(options).containsKey(SourceOptions.VARIABLES);
    Opening opening = new Opening(ref, base, path, options);
    FileImport files = opening.fitting();
    ArraySchema given = files.schema();
    FileMatch match = new FileMatch(path, ref.name(), base, given);
    if (!named) {
      match.checkVariables();
    }
    match.checkGrid(overwrites);
    if (!overwrites && opening.leavesOutTime(given)) {
      throw match.timeless();
    }
    List<Column> columns = new ArrayList<>();
    for (Field field : given.fields()) {
      int column = base.schema().indexOf(field.name());
      if (column >= 0) {
        match.checkColumn(field);
        columns.add(select(given, given.indexOf(field.name()), base.schema(), column));
      } else if (named || given.rank() == 0) {
        columns.add(column(field)); // The write refuses it, or takes it as a valid time.
      } else {
        LOG.warn("Leaving out `{}` of {}, as {} has no such attribute", field.name(), path, ref);
      }
    }
    Change change = overwrites ? Change.of("OVERWRITE").overwrite() : Change.of("WRITE");
    write(ref, base, given, files.rows().select(columns.toArray(Column[]::new)), change);
  }

  /**
   * A coordinate means the label that it differs from by noise, or the DOUBLE that prints alike.
   */
  private static Column select(ArraySchema file, int own, ArraySchema array, int column) {
    Field given = file.field(own);
    if (column >= array.rank()
        || !given.type().isFloating()
        || !array.field(column).type().isFloating()) {
      return column(given);
    }
    Column meant = column(given);
    if (own < file.rank() && array.dimensions().get(column) instanceof Dimension.Labelled axis) {
      Map<Double, Double> corrections =
          column == Growth.timeAxis(array)
              ? Map.of()
              : LabelSets.corrections(Growth.labels(file, own), axis.labels());
      if (corrections.isEmpty()) {
        return meant;
      }
      UDF1<Double, Double> correct = label -> corrections.getOrDefault(label, label);
      meant = functions.udf(correct, DataTypes.DoubleType).apply(meant.cast(DataTypes.DoubleType));
    } else if (given.type().equals(DType.FLOAT32)) {
      meant = meant.cast(DataTypes.StringType).cast(DataTypes.DoubleType);
    }
    return meant.as(given.name(), Schemas.toStructField(given).metadata());
  }

  private static Column column(Field field) {
    return functions.col("`" + field.name().replace("`", "``") + "`");
  }

  /** Files whose times need no converting tell their labels beforehand, which saves a pass. */
  private static void write(
      ArrayRef array, Snapshot base, ArraySchema given, Dataset<Row> rows, Change change) {
    Dataset<Row> converted = Epochs.convert(rows, base.schema());
    int time = Growth.timeAxis(base.schema());
    int own = time < 0 ? -1 : given.indexOf(base.schema().field(time).name());
    if (own >= 0
        && own < given.rank()
        && given.field(own).type().equals(base.schema().field(time).type())
        && converted.equals(rows)) {
      ArraySchema grown = TimeLabels.add(base, change, Growth.labels(given, own));
      change.add(ArrayWriter.stage(array, grown, base.properties(), rows));
    } else {
      ArrayWriter.stage(array, base, converted, change);
    }
    ArrayWriter.commit(array, base, change);
  }
}
