package io.github.ndarrayspark.extensions.internal.parser;

import io.github.ndarrayspark.udfs.internal.base.Scala;
import java.util.HashSet;
import java.util.Set;
import org.apache.spark.sql.catalyst.parser.HybridParameterContext;
import org.apache.spark.sql.catalyst.parser.NamedParameterContext;
import org.apache.spark.sql.catalyst.parser.ParameterContext;

/** From Spark 4.1 the parser is told the parameters, and refuses a marker that names none. */
final class Parameters {
  private Parameters() {}

  static Set<String> names(ParameterContext parameters) {
    if (parameters instanceof NamedParameterContext named) {
      return new HashSet<>(Scala.list(named.params().keys()));
    }
    return parameters instanceof HybridParameterContext hybrid
        ? new HashSet<>(Scala.list(hybrid.paramNames()))
        : Set.of();
  }
}
