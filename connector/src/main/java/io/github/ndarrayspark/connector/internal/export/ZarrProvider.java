package io.github.ndarrayspark.connector.internal.export;

import io.github.ndarrayspark.connector.internal.access.Writes;
import java.util.Map;
import java.util.Objects;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SQLContext;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.sources.BaseRelation;
import org.apache.spark.sql.sources.CreatableRelationProvider;
import org.apache.spark.sql.sources.DataSourceRegister;

/** The data source {@code ndarray_zarr}, which only writes. {@code ndarray_file} reads Zarr. */
public final class ZarrProvider implements DataSourceRegister, CreatableRelationProvider {
  @Override
  public String shortName() {
    return "ndarray_zarr";
  }

  @Override
  public BaseRelation createRelation(
      SQLContext context,
      SaveMode mode,
      scala.collection.immutable.Map<String, String> parameters,
      Dataset<Row> rows) {
    Map<String, String> options = Writes.options(parameters);
    String path = options.remove("path");
    ZarrExport.run(rows, Objects.toString(path, ""), mode, options);
    return Writes.done(context, rows);
  }
}
