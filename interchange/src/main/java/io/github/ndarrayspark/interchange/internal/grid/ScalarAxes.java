package io.github.ndarrayspark.interchange.internal.grid;

import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.interchange.internal.base.SourceAxis;
import io.github.ndarrayspark.interchange.internal.base.SourceOptions;
import io.github.ndarrayspark.interchange.internal.cf.TimeUnits;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Makes a dimension of a scalar coordinate that tells files apart, such as the time of each. */
final class ScalarAxes {
  private ScalarAxes() {}

  static List<GridFile> promote(List<GridFile> files, SourceOptions options) {
    Set<String> dimensions = new HashSet<>();
    files.forEach(file -> dimensions.addAll(file.axisNames()));
    List<Map<String, SourceAxis>> scalars =
        files.stream().map(file -> file.scalars().get()).toList();
    List<String> candidates =
        scalars.stream()
            .flatMap(each -> each.values().stream())
            .sorted(Comparator.comparingInt(scalar -> priority(scalar, options)))
            .map(SourceAxis::name)
            .distinct()
            .toList();
    List<GridFile> promoted = files;
    for (String name : candidates) {
      List<GridFile> trial = new ArrayList<>();
      Set<Object> values = new HashSet<>();
      for (int i = 0; i < files.size(); i++) {
        SourceAxis scalar = scalars.get(i).get(name);
        boolean fits = scalar != null && !promoted.get(i).hasColumn(name);
        trial.add(fits ? promoted.get(i).withAxis(scalar) : promoted.get(i));
        if (fits && GridFile.isTime(scalar)) {
          values.add(signature(scalar));
        }
      }
      boolean timeless = promoted.stream().allMatch(file -> file.timeAxis() < 0);
      boolean inSequence =
          promoted.stream()
              .anyMatch(
                  file ->
                      file.timeAxis() >= 0 && file.axes().get(file.timeAxis()).labels() == null);
      if (dimensions.contains(name)
          || options.joinsAlong(name)
          || (timeless && values.size() > 1)
          || (!inSequence && distinct(trial) > distinct(promoted))) {
        promoted = trial;
      }
    }
    return promoted;
  }

  /** A forecast has several times, of which the one that is called so is meant. */
  private static int priority(SourceAxis scalar, SourceOptions options) {
    if (options.joinsAlong(scalar.name())) {
      return 0;
    }
    return scalar.name().equalsIgnoreCase("time") ? 1 : GridFile.isTime(scalar) ? 2 : 3;
  }

  /** How many of the files differ in their variables or labels. */
  private static long distinct(List<GridFile> files) {
    return files.stream()
        .map(
            file ->
                List.of(file.mainNames(), file.axes().stream().map(ScalarAxes::signature).toList()))
        .distinct()
        .count();
  }

  /** Floating-point labels count by their first digits only, which noise leaves alone. */
  private static Object signature(SourceAxis axis) {
    Vector labels = axis.labels();
    if (labels == null) {
      return axis.length();
    }
    boolean noisy = labels.type().isFloating() && !GridFile.isTime(axis);
    return List.of(
        noisy
            ? (Object) ((Number) labels.get(0)).floatValue()
            : (Object) SideVariables.fingerprint(labels),
        axis.metadata().getOrDefault(TimeUnits.UNITS, ""));
  }
}
