package io.github.ndarrayspark.connector.internal.table;

import io.github.ndarrayspark.connector.internal.access.ArrayRef;
import io.github.ndarrayspark.connector.internal.convert.Times;
import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.log.Commit;
import io.github.ndarrayspark.format.internal.log.Snapshot;
import io.github.ndarrayspark.format.internal.log.Tag;
import io.github.ndarrayspark.format.internal.scan.ReadTime;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;

/** The read options that choose a time. */
public final class ReadOptions {
  public static final String SYSTEM_TIME = "systemTime";
  public static final String VALID_TIME = "validTime";
  public static final String VERSION_AS_OF = "versionAsOf";
  public static final String TIMESTAMP_AS_OF = "timestampAsOf";

  private ReadOptions() {}

  /** The given time, with the parts that the options set. */
  static ReadTime apply(CaseInsensitiveStringMap options, ArrayRef array, ReadTime given) {
    List<String> named =
        Stream.of(SYSTEM_TIME, VERSION_AS_OF, TIMESTAMP_AS_OF)
            .filter(options::containsKey)
            .toList();
    if (named.size() > 1) {
      throw new ArrayException(
          ArrayException.Code.INVALID_ARGUMENT,
          "The options %s each set the system time. Give one of them.".formatted(named));
    }
    ReadTime time = given;
    for (String key : named) {
      time =
          time.withSystemMillis(
              key.equals(VERSION_AS_OF)
                  ? systemTimeOf(array, options.get(key))
                  : Times.millisOfMicros(Times.micros(array.spark(), options.get(key))));
    }
    return options.containsKey(VALID_TIME)
        ? time.withValidMicros(Times.micros(array.spark(), options.get(VALID_TIME)))
        : time;
  }

  /** When the commit of this number or tag was made. */
  public static long systemTimeOf(ArrayRef array, String version) {
    return commitOf(array, version).systemTime();
  }

  /** The commit of this number or tag. */
  public static Commit commitOf(ArrayRef array, String version) {
    if (version.trim().matches("[0-9]{1,18}")) {
      return array.log().read(Long.parseLong(version.trim()));
    }
    Snapshot latest = array.log().latest();
    Tag tag =
        latest
            .findTag(version)
            .orElseThrow(
                () ->
                    new ArrayException(
                        ArrayException.Code.INVALID_ARGUMENT,
                        "'%s' is not a version. Give a number that NDARRAY_HISTORY lists, or one of the tags %s."
                            .formatted(version, latest.tags().stream().map(Tag::name).toList())));
    return array.log().read(tag.version());
  }
}
