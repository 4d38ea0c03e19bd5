package io.github.ndarrayspark.connector.internal.parquet;

import io.github.ndarrayspark.connector.internal.access.Shared;
import io.github.ndarrayspark.connector.internal.access.Transport;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.execution.datasources.FileFormat$;
import org.apache.spark.sql.execution.datasources.PartitionedFile;
import org.apache.spark.sql.execution.datasources.RecordReaderIterator;
import org.apache.spark.sql.sources.IsNotNull;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import scala.Function1;
import scala.Option;
import scala.collection.Iterator;
import scala.runtime.AbstractFunction1;

/**
 * Spark's Parquet format with a faster way through lists of numbers.
 *
 * <p>Spark assembles a list value by value from its repetition and definition levels, which takes
 * several times as long as a row function. Here such columns are decoded in bulk, beside Spark's
 * reader for the other columns. Spark's reader takes the whole of any file that {@link ListFile}
 * does not know, and any scan whose conditions may let it skip pages.
 */
public final class ListParquetFormat extends ParquetFormatShim {
  /** The setting that, if false, leaves Parquet files entirely to Spark. */
  public static final String ENABLED = "spark.ndarray.parquet.listReader.enabled";

  private static final Set<DataType> ELEMENTS =
      Set.of(DataTypes.IntegerType, DataTypes.LongType, DataTypes.FloatType, DataTypes.DoubleType);

  /** Whether columns of this type are decoded here. */
  public static boolean decodes(DataType type) {
    return type instanceof ArrayType array && ELEMENTS.contains(array.elementType());
  }

  /** A column that is found by its id, not its name, is left to Spark. */
  static boolean decodes(StructField field) {
    return decodes(field.dataType()) && !field.metadata().contains("parquet.field.id");
  }

  @Override
  Function1<PartitionedFile, Iterator<InternalRow>> build(ParquetScan scan) {
    var whole = scan.stock().apply(scan.required(), scan.filters());
    StructField[] others =
        Arrays.stream(scan.required().fields())
            .filter(field -> !decodes(field))
            .toArray(StructField[]::new);
    Option<String> batches = scan.options().get(FileFormat$.MODULE$.OPTION_RETURNING_BATCH());
    if (others.length == scan.required().length()
        || !batches.contains("true")
        || !scan.filters().forall(filter -> filter instanceof IsNotNull)) {
      return whole;
    }
    // Without conditions, so that both readers see every row.
    var rest =
        others.length == 0 && scan.partitions().isEmpty()
            ? null
            : scan.stock().apply(new StructType(others), scan.filters().take(0));
    // As a map, because a Configuration takes some milliseconds to serialize.
    Map<String, String> settings = new HashMap<>();
    scan.conf().forEach(setting -> settings.put(setting.getKey(), setting.getValue()));
    return new Opener(
        scan.required(),
        Transport.broadcast(scan.spark().sparkContext(), settings),
        scan.spark().sessionState().conf().parquetVectorizedReaderBatchSize(),
        whole,
        rest);
  }

  @Override
  public String toString() {
    return "Parquet with bulk lists";
  }

  private static final class Opener
      extends AbstractFunction1<PartitionedFile, Iterator<InternalRow>> implements Serializable {
    private final StructType required;
    private final Shared<Map<String, String>> settings;
    private final int batchRows;
    private final Function1<PartitionedFile, Iterator<InternalRow>> whole;
    private final Function1<PartitionedFile, Iterator<InternalRow>> rest;

    Opener(
        StructType required,
        Shared<Map<String, String>> settings,
        int batchRows,
        Function1<PartitionedFile, Iterator<InternalRow>> whole,
        Function1<PartitionedFile, Iterator<InternalRow>> rest) {
      this.required = required;
      this.settings = settings;
      this.batchRows = batchRows;
      this.whole = whole;
      this.rest = rest;
    }

    @Override
    @SuppressWarnings("unchecked") // Spark passes batches through an iterator of rows.
    public Iterator<InternalRow> apply(PartitionedFile part) {
      Configuration conf = new Configuration(false);
      settings.value().forEach(conf::set);
      Optional<ListFile> file = ListFile.open(part, conf, required);
      if (file.isEmpty()) {
        return whole.apply(part);
      }
      Supplier<Iterator<?>> others = () -> rest == null ? null : rest.apply(part);
      Iterator<?> batches =
          new RecordReaderIterator<>(new ListBatches(required, file.get(), others, batchRows));
      return (Iterator<InternalRow>) batches;
    }
  }
}
