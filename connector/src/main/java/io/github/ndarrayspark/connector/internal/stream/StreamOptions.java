package io.github.ndarrayspark.connector.internal.stream;

import io.github.ndarrayspark.connector.internal.catalog.Settings;
import io.github.ndarrayspark.connector.internal.table.ArrayTable;
import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;

/**
 * The options of {@code readStream}.
 *
 * @param startingVersion a commit's number or {@code latest}; without it, the cells as they are
 * @param withTimes whether each row also has its system and valid times
 */
public record StreamOptions(
    Optional<String> startingVersion,
    long maxCommitsPerTrigger,
    boolean failOnDelete,
    boolean withTimes) {
  private static final String STARTING_VERSION = "starting_version";
  private static final String MAX_COMMITS = "max_commits_per_trigger";
  private static final String FAIL_ON_DELETE = "fail_on_delete";
  private static final String WITH_TIMES = "with_times";
  private static final List<String> NAMES =
      List.of(STARTING_VERSION, MAX_COMMITS, FAIL_ON_DELETE, WITH_TIMES);

  /** Reads the options, and refuses unknown ones. */
  public static StreamOptions of(CaseInsensitiveStringMap options) {
    for (String key : options.keySet()) {
      if (!NAMES.contains(key) && !key.equals("path") && !key.contains(".")) {
        throw new ArrayException(
            ArrayException.Code.INVALID_ARGUMENT,
            "A stream from an array has no option '%s'. Use one of %s.".formatted(key, NAMES));
      }
    }
    return new StreamOptions(
        Optional.ofNullable(options.get(STARTING_VERSION)),
        Settings.number(MAX_COMMITS, options.getOrDefault(MAX_COMMITS, "1000"), 1),
        options.getBoolean(FAIL_ON_DELETE, false),
        options.getBoolean(WITH_TIMES, false));
  }

  /** The first commit to read, given the latest. */
  OptionalLong firstVersion(long latest) {
    return startingVersion
        .map(
            text ->
                OptionalLong.of(
                    text.equalsIgnoreCase("latest")
                        ? latest + 1
                        : Settings.number(STARTING_VERSION, text, 0)))
        .orElse(OptionalLong.empty());
  }

  /** The columns of the stream. */
  public StructType schemaOf(ArrayTable array) {
    return withTimes
        ? array
            .schema()
            .add(ArraySchema.VALID_FROM, DataTypes.TimestampType)
            .add(ArraySchema.VALID_TO, DataTypes.TimestampType)
            .add(ArraySchema.SYSTEM_TIME, DataTypes.TimestampType)
        : array.schema();
  }
}
