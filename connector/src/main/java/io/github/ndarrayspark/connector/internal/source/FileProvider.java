package io.github.ndarrayspark.connector.internal.source;

import io.github.ndarrayspark.connector.internal.convert.Schemas;
import java.util.Map;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.connector.catalog.Table;
import org.apache.spark.sql.connector.catalog.TableProvider;
import org.apache.spark.sql.connector.expressions.Transform;
import org.apache.spark.sql.sources.DataSourceRegister;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;

/** The data source {@code ndarray_file}: NetCDF, Zarr and Matrix Market, read in place. */
public final class FileProvider implements TableProvider, DataSourceRegister {
  static final String NAME = "ndarray_file";

  /** Spark asks one provider for the schema and then the table; the headers are read once. */
  private FileTable table;

  @Override
  public String shortName() {
    return NAME;
  }

  @Override
  public StructType inferSchema(CaseInsensitiveStringMap options) {
    table = FileTable.open(SparkSession.active(), options);
    return Schemas.toStruct(table.arraySchema());
  }

  @Override
  public Table getTable(StructType schema, Transform[] partitioning, Map<String, String> options) {
    return table != null
        ? table
        : FileTable.open(SparkSession.active(), new CaseInsensitiveStringMap(options));
  }
}
