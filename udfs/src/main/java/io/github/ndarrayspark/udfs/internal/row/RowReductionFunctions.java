package io.github.ndarrayspark.udfs.internal.row;

import io.github.ndarrayspark.udfs.internal.call.Definition;
import io.github.ndarrayspark.udfs.internal.call.Family;
import io.github.ndarrayspark.udfs.internal.fold.Counts;
import io.github.ndarrayspark.udfs.internal.fold.Extremes;
import io.github.ndarrayspark.udfs.internal.fold.Moments;
import io.github.ndarrayspark.udfs.internal.fold.PairFolds;
import io.github.ndarrayspark.udfs.internal.fold.TotalFolds;
import java.util.List;

/** The definitions of DolphinDB's functions that reduce a row, or two, to one value. */
public final class RowReductionFunctions {
  public static final Family OF_ONE =
      new Family(
          "Row functions: one row to a value",
          "DolphinDB's functions over a vector. Where the signature ends in `...`,"
              + " several columns or vectors form the row together. NULL elements are"
              + " skipped, a NULL array counts as empty, and a row without values gives"
              + " NULL unless stated. Positions count from 0 in every dialect.",
          List.of(
              new Definition(
                  "rowSum(x, ...)",
                  "The sum: BIGINT for integers and booleans, otherwise DOUBLE.",
                  "rowSum(array(1, NULL, 3, 2))",
                  "6",
                  Reductions::sum),
              new Definition(
                  "rowSum2(x, ...)",
                  "The sum of squares.",
                  "rowSum2(array(1, NULL, 3, 2))",
                  "14.0",
                  a -> Reductions.ofDoubles(a, TotalFolds.SumOfSquares.class)),
              new Definition(
                  "rowProd(x, ...)",
                  "The product: BIGINT for integers and booleans, otherwise DOUBLE.",
                  "rowProd(2, 3, 4)",
                  "24",
                  Reductions::product),
              new Definition(
                  "rowAvg(x, ...)",
                  "The mean.",
                  "rowAvg(array(1, NULL, 3, 2))",
                  "2.0",
                  a -> Reductions.ofDoubles(a, TotalFolds.Mean.class)),
              new Definition(
                  "rowMedian(x, ...)",
                  "The middle element, or the mean of the middle two.",
                  "rowMedian(array(9, NULL, 1, 2))",
                  "2.0",
                  RowQuantile::median),
              new Definition(
                  "rowQuantile(x, q)",
                  "The quantile `q`, from 0 to 1, interpolated linearly between elements.",
                  "rowQuantile(array(0, 10, 20), 0.25)",
                  "5.0",
                  RowQuantile::quantile),
              new Definition(
                  "rowMin(x, ...)",
                  "The least element.",
                  "rowMin(array(1, NULL, 3, 2))",
                  "1",
                  a -> Reductions.extreme(a, Extremes.Min.class)),
              new Definition(
                  "rowMax(x, ...)",
                  "The greatest element.",
                  "rowMax(array(1, NULL, 3, 2))",
                  "3",
                  a -> Reductions.extreme(a, Extremes.Max.class)),
              new Definition(
                  "rowCount(x, ...)",
                  "How many elements are not NULL.",
                  "rowCount(array(1, NULL, 3, 2))",
                  "3",
                  a -> Reductions.count(a, Counts.Count.class)),
              new Definition(
                  "rowSize(x, ...)",
                  "How many elements there are, NULLs included.",
                  "rowSize(array(1, NULL, 3, 2))",
                  "4",
                  a -> Reductions.count(a, Counts.Size.class)),
              new Definition(
                  "rowVar(x, ...)",
                  "The sample variance; NULL for fewer than two values.",
                  "rowVar(array(1, NULL, 3, 2))",
                  "1.0",
                  a -> Reductions.ofDoubles(a, Moments.SampleVariance.class)),
              new Definition(
                  "rowVarp(x, ...)",
                  "The population variance.",
                  "rowVarp(array(1, 5))",
                  "4.0",
                  a -> Reductions.ofDoubles(a, Moments.PopulationVariance.class)),
              new Definition(
                  "rowStd(x, ...)",
                  "The sample standard deviation; NULL for fewer than two values.",
                  "rowStd(array(1, NULL, 3, 2))",
                  "1.0",
                  a -> Reductions.ofDoubles(a, Moments.SampleDeviation.class)),
              new Definition(
                  "rowStdp(x, ...)",
                  "The population standard deviation.",
                  "rowStdp(array(1, 5))",
                  "2.0",
                  a -> Reductions.ofDoubles(a, Moments.PopulationDeviation.class)),
              new Definition(
                  "rowSkew(x [, biased])",
                  "The skewness, biased by default; NULL for fewer than three values, or"
                      + " equal ones.",
                  "rowSkew(array(1, 2, 3))",
                  "0.0",
                  a ->
                      Reductions.moment(a, Moments.Skewness.class, Moments.UnbiasedSkewness.class)),
              new Definition(
                  "rowKurtosis(x [, biased])",
                  "The kurtosis, biased by default. Unlike Spark's, it does not subtract 3.",
                  "rowKurtosis(array(0, 0, 2, 2))",
                  "1.0",
                  a ->
                      Reductions.moment(a, Moments.Kurtosis.class, Moments.UnbiasedKurtosis.class)),
              new Definition(
                  "rowImin(x, ...)",
                  "The position of the first least element, or -1.",
                  "rowImin(array(8, 3, 3))",
                  "1",
                  a -> Reductions.position(a, Extremes.FirstMin.class)),
              new Definition(
                  "rowImax(x, ...)",
                  "The position of the first greatest element, or -1.",
                  "rowImax(array(8, 8, 3))",
                  "0",
                  a -> Reductions.position(a, Extremes.FirstMax.class)),
              new Definition(
                  "rowIminLast(x, ...)",
                  "The position of the last least element, or -1.",
                  "rowIminLast(array(8, 3, 3))",
                  "2",
                  a -> Reductions.position(a, Extremes.LastMin.class)),
              new Definition(
                  "rowImaxLast(x, ...)",
                  "The position of the last greatest element, or -1.",
                  "rowImaxLast(array(8, 8, 3))",
                  "1",
                  a -> Reductions.position(a, Extremes.LastMax.class)),
              new Definition(
                  "rowAnd(x, ...)",
                  "Whether all elements are true, or not zero.",
                  "rowAnd(array(true, false))",
                  "false",
                  a -> Reductions.ofFlags(a, Counts.All.class)),
              new Definition(
                  "rowOr(x, ...)",
                  "Whether some element is true, or not zero.",
                  "rowOr(array(true, false))",
                  "true",
                  a -> Reductions.ofFlags(a, Counts.Any.class)),
              new Definition(
                  "rowXor(x, ...)",
                  "Whether an odd number of elements are true, or not zero.",
                  "rowXor(array(true, true))",
                  "false",
                  a -> Reductions.ofFlags(a, Counts.Odd.class))));

  public static final Family OF_TWO =
      new Family(
          "Row functions: two rows to a value",
          "The vectors must be of one length; the second may be a scalar. Positions"
              + " where either is NULL are skipped. The result is DOUBLE, and NULL if no"
              + " pair is left.",
          List.of(
              new Definition(
                  "rowWsum(x, y)",
                  "The sum of products.",
                  "rowWsum(array(1, 2, 3), array(2, 4, 6))",
                  "28.0",
                  a -> Reductions.ofPairs(a, PairFolds.Dot.class)),
              new Definition(
                  "rowWavg(x, weights)",
                  "The weighted mean; NULL if the weights add up to zero.",
                  "rowWavg(array(1, 2, 3), array(1, 1, 2))",
                  "2.25",
                  a -> Reductions.ofPairs(a, PairFolds.WeightedMean.class)),
              new Definition(
                  "rowCovar(x, y)",
                  "The sample covariance; NULL for fewer than two pairs.",
                  "rowCovar(array(1, 2, 3), array(2, 4, 6))",
                  "2.0",
                  a -> Reductions.ofPairs(a, PairFolds.SampleCovariance.class)),
              new Definition(
                  "rowCovarp(x, y)",
                  "The population covariance.",
                  "rowCovarp(array(1, 3), array(2, 6))",
                  "2.0",
                  a -> Reductions.ofPairs(a, PairFolds.PopulationCovariance.class)),
              new Definition(
                  "rowCorr(x, y)",
                  "The correlation; NULL if either side is constant.",
                  "rowCorr(array(1, 2, 3), array(2, 4, 6))",
                  "1.0",
                  a -> Reductions.ofPairs(a, PairFolds.Correlation.class)),
              new Definition(
                  "rowBeta(y, x)",
                  "The slope of `y` regressed on `x`; NULL if `x` is constant.",
                  "rowBeta(array(1, 2, 3), array(2, 4, 6))",
                  "0.5",
                  a -> Reductions.ofPairs(a, PairFolds.Slope.class)),
              new Definition(
                  "rowDot(x, y)",
                  "The dot product; NULL if one side is a constant of another length.",
                  "rowDot(array(1, 2, 3), array(2, 4, 6))",
                  "28.0",
                  a -> Reductions.distance(a, PairFolds.Dot.class)),
              new Definition(
                  "rowEuclidean(x, y)",
                  "The Euclidean distance; NULL if one side is a constant of another length.",
                  "rowEuclidean(array(0, 0), array(3, 4))",
                  "5.0",
                  a -> Reductions.distance(a, PairFolds.Euclidean.class)),
              new Definition(
                  "rowTanimoto(x, y)",
                  "The Tanimoto distance; NULL if one side is a constant of another length.",
                  "rowTanimoto(array(1, 1), array(1, 0))",
                  "0.5",
                  a -> Reductions.distance(a, PairFolds.TanimotoDistance.class))));

  private RowReductionFunctions() {}
}
