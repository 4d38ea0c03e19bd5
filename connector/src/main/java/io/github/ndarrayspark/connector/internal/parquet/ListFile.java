package io.github.ndarrayspark.connector.internal.parquet;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.HadoopReadOptions;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.Type;
import org.apache.spark.sql.execution.datasources.PartitionedFile;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The list columns of one split of a Parquet file, row group after row group. */
final class ListFile implements Closeable {
  private static final Logger LOG = LoggerFactory.getLogger(ListFile.class);

  private final ParquetFileReader reader;
  private final List<ColumnDescriptor> descriptors;
  private final List<ListChunk> chunks = new ArrayList<>();
  private int rowsLeft;

  private ListFile(ParquetFileReader reader, List<StructField> fields) {
    this.reader = reader;
    MessageType schema = reader.getFileMetaData().getSchema();
    List<Type> types = fields.stream().map(field -> schema.getType(field.name())).toList();
    MessageType requested = new MessageType(schema.getName(), types);
    reader.setRequestedSchema(requested);
    descriptors = requested.getColumns();
    for (int i = 0; i < types.size(); i++) {
      chunks.add(
          new ListChunk(
              fields.get(i).dataType(),
              types.get(i).isRepetition(Type.Repetition.OPTIONAL),
              descriptors.get(i).getMaxDefinitionLevel()));
    }
  }

  /**
   * Opens the split if every list among the fields is stored as the standard says, under exactly
   * its name and type, plain or with a dictionary. Otherwise, Spark decides what the file means.
   */
  static Optional<ListFile> open(PartitionedFile part, Configuration conf, StructType required) {
    List<StructField> fields =
        Arrays.stream(required.fields()).filter(ListParquetFormat::decodes).toList();
    try {
      ParquetFileReader reader =
          ParquetFileReader.open(
              HadoopInputFile.fromPath(part.toPath(), conf),
              HadoopReadOptions.builder(conf, part.toPath())
                  .withRange(part.start(), part.start() + part.length())
                  .build());
      ListFile file = null;
      try {
        if (fields.stream().allMatch(field -> isStandard(reader, field))) {
          file = new ListFile(reader, fields);
        }
        return Optional.ofNullable(file);
      } finally {
        if (file == null) {
          reader.close();
        }
      }
    } catch (IOException | RuntimeException e) {
      LOG.debug("Leaving {} to Spark, which reports a missing or damaged file", part.toPath(), e);
      return Optional.empty();
    }
  }

  private static boolean isStandard(ParquetFileReader reader, StructField field) {
    List<Type> named =
        reader.getFileMetaData().getSchema().getFields().stream()
            .filter(type -> type.getName().equalsIgnoreCase(field.name()))
            .toList();
    if (named.size() != 1) {
      return false;
    }
    Type list = named.get(0);
    Type repeated = onlyChild(list);
    Type element = repeated == null ? null : onlyChild(repeated);
    return element != null
        && list.getName().equals(field.name())
        && LogicalTypeAnnotation.listType().equals(list.getLogicalTypeAnnotation())
        && !list.isRepetition(Type.Repetition.REPEATED)
        && repeated.isRepetition(Type.Repetition.REPEATED)
        && repeated.getName().equals("list")
        && !element.isRepetition(Type.Repetition.REPEATED)
        && element.isPrimitive()
        && holds(element.asPrimitiveType(), ((ArrayType) field.dataType()).elementType())
        && reader.getRowGroups().stream().allMatch(group -> isDecodable(group, field.name()));
  }

  private static Type onlyChild(Type type) {
    return !type.isPrimitive() && type.asGroupType().getFieldCount() == 1
        ? type.asGroupType().getType(0)
        : null;
  }

  private static boolean holds(PrimitiveType stored, DataType wanted) {
    DataType plain =
        switch (stored.getPrimitiveTypeName()) {
          case INT32 -> DataTypes.IntegerType;
          case INT64 -> DataTypes.LongType;
          case FLOAT -> DataTypes.FloatType;
          case DOUBLE -> DataTypes.DoubleType;
          default -> null;
        };
    LogicalTypeAnnotation meaning = stored.getLogicalTypeAnnotation();
    return wanted.equals(plain)
        && (meaning == null
            || meaning.equals(LogicalTypeAnnotation.intType(8 * wanted.defaultSize(), true)));
  }

  private static boolean isDecodable(BlockMetaData group, String column) {
    for (ColumnChunkMetaData chunk : group.getColumns()) {
      if (chunk.getPath().toArray()[0].equals(column)
          && !chunk.getEncodings().stream()
              .allMatch(
                  each ->
                      each == Encoding.PLAIN || each == Encoding.RLE || each.usesDictionary())) {
        return false;
      }
    }
    return group.getRowCount() > 0 && group.getRowCount() <= Integer.MAX_VALUE;
  }

  /** The rows left in the current row group, moving to the next if need be; 0 at the end. */
  int rowsLeftInGroup() throws IOException {
    PageReadStore group = rowsLeft == 0 ? reader.readNextRowGroup() : null;
    if (group != null) {
      rowsLeft = (int) group.getRowCount();
      for (int i = 0; i < chunks.size(); i++) {
        chunks.get(i).start(group.getPageReader(descriptors.get(i)));
      }
    }
    return rowsLeft;
  }

  /** The next rows of each list, which last until the next call. */
  List<ColumnVector> next(int rows) throws IOException {
    List<ColumnVector> columns = new ArrayList<>();
    for (ListChunk chunk : chunks) {
      columns.add(chunk.next(rows));
    }
    rowsLeft -= rows;
    return columns;
  }

  static IOException damaged(String problem) {
    return new IOException(
        "The Parquet file looks damaged: %s. To try Spark's own reader, set %s to false."
            .formatted(problem, ListParquetFormat.ENABLED));
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }
}
