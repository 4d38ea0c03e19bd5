package io.github.ndarrayspark.connector.internal.catalog;

import io.github.ndarrayspark.connector.internal.access.ArrayRef;
import org.apache.spark.sql.SQLContext;
import org.apache.spark.sql.sources.BaseRelation;
import org.apache.spark.sql.types.StructType;

/**
 * Stands for an array where Spark wants a V1 relation, as Spark 3.5 does for every table of the
 * session catalog. The extension's analyzer rule puts the V2 table in its place.
 */
public final class ArrayStandIn extends BaseRelation {
  private final SQLContext context;
  private final ArrayRef array;
  private final StructType schema;

  public ArrayStandIn(SQLContext context, ArrayRef array, StructType schema) {
    this.context = context;
    this.array = array;
    this.schema = schema;
  }

  /** The array as it is now; Spark keeps this relation in a cache. */
  public NamedArray open() {
    return NamedArray.open(array);
  }

  @Override
  public SQLContext sqlContext() {
    return context;
  }

  @Override
  public StructType schema() {
    return schema;
  }

  @Override
  public String toString() {
    return "array "
        + array.name()
        + ", which needs spark.sql.extensions=io.github.ndarrayspark.NdArrayExtensions";
  }
}
