package io.github.ndarrayspark.interchange.internal.cells;

import io.github.ndarrayspark.interchange.internal.base.ArraySource;
import io.github.ndarrayspark.interchange.internal.base.SourceErrors;
import io.github.ndarrayspark.interchange.internal.grid.Variable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;

/** The matrices and tables of a single-cell file, of which a query reads one. */
final class Contents {
  private final Configuration conf;
  private final Datasets datasets;
  private final Map<String, Supplier<ArraySource>> matrices = new LinkedHashMap<>();
  private final Map<String, Supplier<Annotations>> tables = new LinkedHashMap<>();

  Contents(Configuration conf, Datasets datasets) {
    this.conf = conf;
    this.datasets = datasets;
  }

  /** Adds a matrix. One that is called {@link Variable#UNNAMED} is read if nothing is named. */
  void addMatrix(String path, Supplier<ArraySource> matrix) {
    matrices.put(path, matrix);
  }

  void addTable(String path, Supplier<Annotations> table) {
    tables.put(path, table);
  }

  /** What the names ask for, or nothing where they are other datasets of the file. */
  Optional<ArraySource> choose(List<String> given, Predicate<String> isDataset) {
    List<String> names =
        given.isEmpty()
            ? List.of(Variable.UNNAMED)
            : given.stream().map(name -> name.replaceFirst("^/", "")).distinct().toList();
    Optional<String> matrix = match(matrices.keySet(), names.get(0));
    if (names.size() == 1 && matrix.isPresent()) {
      return Optional.of(matrices.get(matrix.get()).get());
    }
    for (var table : tables.entrySet()) {
      String prefix = table.getKey() + "/";
      boolean whole = names.size() == 1 && names.get(0).equalsIgnoreCase(table.getKey());
      if (whole || names.stream().allMatch(name -> name.startsWith(prefix))) {
        Annotations frame = table.getValue().get();
        List<String> columns =
            whole
                ? List.copyOf(frame.columns().keySet())
                : names.stream().map(name -> name.substring(prefix.length())).toList();
        if (frame.columns().keySet().containsAll(columns)) {
          return Optional.of(new FrameSource(conf, frame, columns));
        }
      }
    }
    if (!given.isEmpty() && names.stream().allMatch(isDataset)) {
      return Optional.empty();
    }
    throw SourceErrors.invalid(
        ("Cannot read %s from %s. Name one of its matrices %s, one of its tables %s, or columns of"
                + " one table as in 'obs/name'; SQL can join the results.")
            .formatted(names, datasets.file().path(), matrices.keySet(), tables.keySet()));
  }

  private static Optional<String> match(Set<String> paths, String name) {
    List<String> found =
        paths.contains(name)
            ? List.of(name)
            : paths.stream()
                .filter(
                    path ->
                        path.equalsIgnoreCase(name) || Variable.leaf(path).equalsIgnoreCase(name))
                .toList();
    return found.size() == 1 ? Optional.of(found.get(0)) : Optional.empty();
  }
}
