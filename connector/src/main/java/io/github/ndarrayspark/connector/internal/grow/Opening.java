package io.github.ndarrayspark.connector.internal.grow;

import io.github.ndarrayspark.connector.internal.access.ArrayRef;
import io.github.ndarrayspark.connector.internal.convert.Meaning;
import io.github.ndarrayspark.connector.internal.convert.Schemas;
import io.github.ndarrayspark.connector.internal.source.FileImport;
import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.log.Snapshot;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Dimension;
import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.format.internal.schema.Growth;
import io.github.ndarrayspark.interchange.internal.base.SourceOptions;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;

/** Opens files as an array's import did, though the options of that import are not repeated. */
record Opening(ArrayRef array, Snapshot base, String path, Map<String, String> options) {
  private static final String JOIN_ALONG = "join_along";

  /**
   * The files with the array's variables and dimensions, or else as they usually open. They may
   * hold several grids, or give as a scalar what is a dimension of the array.
   */
  FileImport fitting() {
    FileImport usual = null;
    ArrayException failure = null;
    try {
      usual = open(Map.of());
      if (usual.schema().rank() == 0 || fits(usual)) {
        return usual;
      }
    } catch (ArrayException e) {
      failure = e;
    }
    String variables =
        base.schema().attributes().stream()
            .filter(each -> new Meaning(Schemas.toStructField(each)).isImported())
            .map(Field::name)
            .collect(Collectors.joining(","));
    String dimensions =
        base.schema().dimensions().stream().map(Dimension::name).collect(Collectors.joining(","));
    Optional<FileImport> found =
        Stream.of(
                Map.of(JOIN_ALONG, dimensions),
                Map.of(SourceOptions.VARIABLES, variables),
                Map.of(SourceOptions.VARIABLES, variables, JOIN_ALONG, dimensions))
            .flatMap(more -> tryToOpen(more).stream())
            .filter(this::fits)
            .findFirst();
    if (found.isEmpty() && usual == null) {
      throw failure;
    }
    return found.orElse(usual);
  }

  /** Whether the files have a scalar time that the array, which has cells, would lose. */
  boolean leavesOutTime(ArraySchema given) {
    return given.rank() > 0
        && given.indexOf("time") < 0
        && Growth.timeAxis(given) < 0
        && !base.files().isEmpty()
        && tryToOpen(Map.of(JOIN_ALONG, "time"))
            .filter(files -> files.schema().rank() > given.rank())
            .isPresent();
  }

  private boolean fits(FileImport files) {
    ArraySchema given = files.schema();
    boolean named = new CaseInsensitiveStringMap(options).containsKey(SourceOptions.VARIABLES);
    return base.schema().dimensions().stream().allMatch(axis -> given.indexOf(axis.name()) >= 0)
        && given.dimensions().stream().allMatch(axis -> base.schema().indexOf(axis.name()) >= 0)
        && (named || new FileMatch(path, array.name(), base, given).missing().isEmpty());
  }

  private Optional<FileImport> tryToOpen(Map<String, String> more) {
    try {
      return Optional.of(open(more));
    } catch (ArrayException e) {
      return Optional.empty();
    }
  }

  /** The user's options win. */
  private FileImport open(Map<String, String> more) {
    Map<String, String> all = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    all.putAll(more);
    all.putAll(options);
    return FileImport.open(array.spark(), path, all);
  }
}
