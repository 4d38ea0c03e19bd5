package io.github.ndarrayspark.udfs.internal.numeric;

import io.github.ndarrayspark.udfs.internal.call.Aggregator;
import java.util.Optional;

/**
 * What an aggregate of arrays works out for each level.
 *
 * @param isChecked whether a sum of integers that overflows is an error, rather than wrapping
 */
public record LevelStatistic(ElementStatistic statistic, boolean isChecked) {
  /** Empty for other aggregates, and for those that turn overflow or infinities into NULL. */
  public static Optional<LevelStatistic> of(Aggregator<?> aggregator) {
    if (!(aggregator instanceof CellByCell cells)) {
      return Optional.empty();
    }
    TypedStatistic measure = cells.measure();
    return measure.arithmetic().tries() || measure.dialect().finiteOnly()
        ? Optional.empty()
        : Optional.of(new LevelStatistic(measure.statistic(), measure.arithmetic().ansi()));
  }
}
