package io.github.ndarrayspark.connector.internal.csv;

import io.github.ndarrayspark.interchange.internal.base.SourceErrors;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SQLContext;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.sources.BaseRelation;
import org.apache.spark.sql.sources.CreatableRelationProvider;
import org.apache.spark.sql.sources.DataSourceRegister;
import org.apache.spark.sql.sources.RelationProvider;
import org.apache.spark.sql.sources.SchemaRelationProvider;
import org.apache.spark.sql.types.StructType;
import scala.Tuple2;

/** The data source {@code ndarray_csv}: CSV and TSV with arrays, as people save them. */
public final class CsvProvider
    implements DataSourceRegister,
        RelationProvider,
        SchemaRelationProvider,
        CreatableRelationProvider {
  public static final String NAME = "ndarray_csv";

  @Override
  public String shortName() {
    return NAME;
  }

  @Override
  public BaseRelation createRelation(
      SQLContext context, scala.collection.immutable.Map<String, String> parameters) {
    return createRelation(context, parameters, null);
  }

  @Override
  public BaseRelation createRelation(
      SQLContext context,
      scala.collection.immutable.Map<String, String> parameters,
      StructType schema) {
    CsvOptions options = options(context, parameters);
    return new CsvRelation(context, options.text("path").orElseThrow(), options, schema);
  }

  @Override
  public BaseRelation createRelation(
      SQLContext context,
      SaveMode mode,
      scala.collection.immutable.Map<String, String> parameters,
      Dataset<Row> data) {
    CsvOutput.write(data, mode, options(context, parameters));
    return new BaseRelation() {
      @Override
      public SQLContext sqlContext() {
        return context;
      }

      @Override
      public StructType schema() {
        return data.schema();
      }
    };
  }

  private static CsvOptions options(
      SQLContext context, scala.collection.immutable.Map<String, String> parameters) {
    Map<String, String> values = new HashMap<>();
    for (var entries = parameters.iterator(); entries.hasNext(); ) {
      Tuple2<String, String> entry = entries.next();
      values.put(entry._1(), entry._2());
    }
    values.values().removeIf(Objects::isNull);
    CsvOptions options =
        new CsvOptions(values, context.sparkSession().sessionState().conf().sessionLocalTimeZone());
    if (options.text("path").isEmpty()) {
      throw SourceErrors.invalid(NAME + " needs one path. Give a file, a folder or a glob.");
    }
    return options;
  }
}
