package io.github.ndarrayspark.udfs.internal.call;

import io.github.ndarrayspark.udfs.internal.base.Scala;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.catalyst.analysis.AnsiTypeCoercion;
import org.apache.spark.sql.catalyst.analysis.TypeCoercion;
import org.apache.spark.sql.catalyst.expressions.Cast;
import org.apache.spark.sql.catalyst.expressions.EvalMode;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StringType;
import scala.Option;

/** Spark's type coercion, for builders. */
public final class Types {
  private Types() {}

  public static boolean ansi() {
    return SQLConf.get().ansiEnabled();
  }

  /** Casts unless the types differ only in where they allow NULL. The result is resolved. */
  public static Expression cast(Expression value, DataType type) {
    return cast(value, type, EvalMode.fromSQLConf(SQLConf.get()));
  }

  /** Like {@link #cast}, but a value that does not convert becomes NULL. */
  public static Expression tryCast(Expression value, DataType type) {
    return cast(value, type, EvalMode.TRY());
  }

  private static Expression cast(Expression value, DataType type, scala.Enumeration.Value mode) {
    if (DataType.equalsIgnoreNullability(value.dataType(), type)) {
      return value;
    }
    return new Cast(value, type, Option.apply(SQLConf.get().sessionLocalTimeZone()), mode);
  }

  /** The type that Spark would give a column holding both, if there is one. */
  public static Optional<DataType> wider(DataType left, DataType right) {
    return wider(List.of(left, right));
  }

  /** The type that Spark would give a column holding all of these, if there is one. */
  public static Optional<DataType> wider(List<DataType> given) {
    // A plain string takes on the collation of another, which Spark settles in a rule of its own.
    DataType string =
        given.stream()
            .filter(type -> type instanceof StringType && !type.equals(DataTypes.StringType))
            .findFirst()
            .orElse(DataTypes.StringType);
    List<DataType> types =
        given.stream().map(type -> type.equals(DataTypes.StringType) ? string : type).toList();
    Option<DataType> wider =
        ansi()
            ? AnsiTypeCoercion.findWiderCommonType(Scala.seq(types))
            : TypeCoercion.findWiderCommonType(Scala.seq(types));
    return wider.isDefined() ? Optional.of(wider.get()) : Optional.empty();
  }
}
