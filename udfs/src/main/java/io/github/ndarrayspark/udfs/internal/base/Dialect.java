package io.github.ndarrayspark.udfs.internal.base;

import java.util.Locale;
import java.util.Map;
import org.apache.spark.sql.catalyst.trees.CurrentOrigin;
import org.apache.spark.sql.internal.SQLConf;

/** Everything on which the source systems disagree, one row a dialect. */
public enum Dialect {
  SPARK(0, Missing.AS_SPARK, Slices.CLAMPED, Numbers.AS_SPARK, Constructor.AS_SPARK, Map.of()),
  QUESTDB(
      1,
      Missing.FROM_END_OR_EMPTY,
      Slices.CLAMPED,
      Numbers.FINITE_OR_NULL,
      Constructor.RECTANGULAR_DOUBLE,
      Map.of(
          "array_agg", "nd_array_agg",
          "array_max", "nd_array_max",
          "array_min", "nd_array_min",
          "array_position", "nd_array_position",
          "array_sort", "nd_array_sort",
          "flatten", "nd_flatten")),
  DOLPHINDB(
      0, Missing.NULL, Slices.PADDED, Numbers.NULL_ON_ZERO_DIVISOR, Constructor.AS_SPARK, Map.of()),
  DRUID(
      0,
      Missing.NULL,
      Slices.CLAMPED,
      Numbers.AS_SPARK,
      Constructor.AS_SPARK,
      Map.of(
          "array_agg", "nd_druid_array_agg",
          "array_append", "nd_array_append",
          "array_contains", "nd_array_contains",
          "array_prepend", "nd_array_prepend"));

  /** The setting that chooses a dialect. */
  public static final String SETTING = "spark.ndarray.dialect";

  /** What a negative index, or one past the end, gives. */
  public enum Missing {
    /** An error under ANSI mode, otherwise NULL. */
    AS_SPARK,
    /** A negative index counts from the end. A missing element is NULL, a sub-array empty. */
    FROM_END_OR_EMPTY,
    NULL
  }

  /** How slice bounds outside the array are read. */
  public enum Slices {
    /** A negative bound counts from the end, and both bounds are clamped to the array. */
    CLAMPED,
    /** A negative bound is refused, and positions past the end hold NULL. */
    PADDED
  }

  /** What becomes of NaN, the infinities and division by zero inside arrays. */
  public enum Numbers {
    AS_SPARK,
    NULL_ON_ZERO_DIVISOR,
    FINITE_OR_NULL
  }

  /** What {@code ARRAY[...]} builds. */
  public enum Constructor {
    AS_SPARK,
    RECTANGULAR_DOUBLE
  }

  private final int base;
  private final Missing missing;
  private final Slices slices;
  private final Numbers numbers;
  private final Constructor constructor;

  @SuppressWarnings("ImmutableEnumChecker") // Map.of is immutable.
  private final Map<String, String> clashes;

  Dialect(
      int base,
      Missing missing,
      Slices slices,
      Numbers numbers,
      Constructor constructor,
      Map<String, String> clashes) {
    this.base = base;
    this.missing = missing;
    this.slices = slices;
    this.numbers = numbers;
    this.constructor = constructor;
    this.clashes = clashes;
  }

  /** Returns the dialect of the active session, or of the view being resolved. */
  public static Dialect current() {
    return named(SQLConf.get().getConfString(SETTING, "spark"));
  }

  /** Returns the dialect of the call being resolved. One from the Column API has no SQL text. */
  public static Dialect ofCall() {
    return CurrentOrigin.get().sqlText().isDefined() ? current() : SPARK;
  }

  public static Dialect named(String name) {
    for (Dialect dialect : values()) {
      if (dialect.name().equalsIgnoreCase(name.trim())) {
        return dialect;
      }
    }
    throw ErrorClass.INVALID_ARGUMENT.atAnalysis(
        "Unknown dialect '%s'. Set %s to spark, questdb, dolphindb or druid.", name, SETTING);
  }

  /** The name as users write it. */
  public String id() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** The position of the first element in brackets. */
  public int base() {
    return base;
  }

  public Missing missing() {
    return missing;
  }

  public Slices slices() {
    return slices;
  }

  public Constructor constructor() {
    return constructor;
  }

  /** Whether NaN and the infinities count as NULL inside arrays. */
  public boolean finiteOnly() {
    return numbers == Numbers.FINITE_OR_NULL;
  }

  /** Whether {@code =} on arrays overlooks tiny differences, and takes NULL for a value. */
  public boolean looseEquality() {
    return numbers == Numbers.FINITE_OR_NULL;
  }

  /** Whether {@code x / 0} inside an array is NULL even under ANSI mode. */
  public boolean nullOnZeroDivisor() {
    return numbers != Numbers.AS_SPARK;
  }

  /** Spark's function names that this dialect takes over, each with the function it then means. */
  public Map<String, String> clashes() {
    return clashes;
  }
}
