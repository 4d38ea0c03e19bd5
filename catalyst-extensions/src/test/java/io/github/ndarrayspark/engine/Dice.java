package io.github.ndarrayspark.engine;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;

/** Seeded choices. */
final class Dice {
  private final Random random;

  /** Neighbouring seeds give unrelated choices. */
  Dice(long seed) {
    random = new Random(new SplittableRandom(seed).nextLong());
  }

  int below(int bound) {
    return random.nextInt(bound);
  }

  int between(int least, int most) {
    return least + below(most - least + 1);
  }

  boolean oneIn(int chances) {
    return below(chances) == 0;
  }

  double real(double least, double bound) {
    return random.nextDouble(least, bound);
  }

  String of(String... choices) {
    return pick(List.of(choices));
  }

  <T> T pick(List<T> choices) {
    return choices.get(below(choices.size()));
  }

  /** Each item with even chances, in order. */
  <T> List<T> some(List<T> items) {
    return items.stream().filter(item -> oneIn(2)).toList();
  }

  <T> List<T> shuffled(List<T> items) {
    List<T> result = new ArrayList<>(items);
    Collections.shuffle(result, random);
    return result;
  }
}
