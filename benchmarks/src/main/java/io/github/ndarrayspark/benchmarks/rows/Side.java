package io.github.ndarrayspark.benchmarks.rows;

import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** One side of an order book, whose levels keep their sizes while the ladder shifts. */
final class Side {
  private final SplittableRandom random;
  private final int step;

  /** The size at each price in cents. */
  private final Map<Integer, Integer> sizes = new HashMap<>();

  /** The step from one level's price to the next is -1 for bids and 1 for asks. */
  Side(SplittableRandom random, int step) {
    this.random = random;
    this.step = step;
  }

  double[] prices(int best) {
    return IntStream.range(0, Books.LEVELS)
        .mapToDouble(level -> (best + step * level) / 100.0)
        .toArray();
  }

  /** The next snapshot's sizes, of which a few have changed, mostly near the top. */
  int[] nextSizes(int best) {
    for (int change = 0; change < 3; change++) {
      sizes.remove(
          best + step * Math.min(random.nextInt(Books.LEVELS), random.nextInt(Books.LEVELS)));
    }
    return IntStream.range(0, Books.LEVELS)
        .map(
            level ->
                sizes.computeIfAbsent(
                    best + step * level, price -> 100 * (int) Math.exp(random.nextDouble(7))))
        .toArray();
  }
}
