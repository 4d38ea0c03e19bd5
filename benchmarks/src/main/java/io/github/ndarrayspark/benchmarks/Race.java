package io.github.ndarrayspark.benchmarks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.Callable;

/**
 * Times one piece of work done in several ways. Each round runs every contestant once, in an order
 * that reverses from round to round, and every answer must equal our first.
 */
public final class Race {
  /** Work that is quick needs many runs before the JVM has compiled it and what it calls. */
  private static final long LEAST_WARM_UP_MILLIS = 3000;

  private record Contestant(String name, Callable<?> work) {}

  /** The answer of work that times itself, such as work done in another process. */
  public record Timed(double millis, Object answer) {}

  private final Bench bench;
  private final String work;
  private final List<Contestant> peers = new ArrayList<>();
  private Contestant ours;
  private double target = Double.NaN;
  private double tolerance = 1e-9;
  private int warmUps;
  private int rounds;

  Race(Bench bench, String work) {
    this.bench = bench;
    this.work = work;
    this.warmUps = bench.quick() ? 1 : 2;
    this.rounds = bench.options().rounds();
  }

  /** Our way. It returns its answer: a number, text, a row, or a list or array of those. */
  public Race ours(Callable<?> way) {
    ours = new Contestant("ndarray", way);
    return this;
  }

  public Race peer(String name, Callable<?> way) {
    peers.add(new Contestant(name, way));
    return this;
  }

  /** How many times as fast as the peer we mean to be. */
  public Race target(double speedup) {
    target = speedup;
    return this;
  }

  /** The relative difference allowed between floats in answers. */
  public Race tolerance(double relative) {
    tolerance = relative;
    return this;
  }

  /**
   * Sets the untimed and timed rounds, for work that is very long or very short. After two untimed
   * rounds or more, a contestant also runs until it has warmed up for three seconds.
   */
  public Race rounds(int untimed, int timed) {
    warmUps = untimed;
    rounds = timed;
    return this;
  }

  /** Runs the race and reports us beside the fastest peer. */
  public Result run() throws Exception {
    Result best =
        measure().stream().min(Comparator.comparingDouble(Result::advantage)).orElseThrow();
    bench.report(best);
    return best;
  }

  /** Runs the race and reports us beside each peer. */
  public List<Result> runEach() throws Exception {
    List<Result> results = measure();
    results.forEach(bench::report);
    return results;
  }

  /** Runs the race and reports nothing: one result a peer, in their order. */
  public List<Result> measure() throws Exception {
    List<Contestant> all = new ArrayList<>(peers);
    all.add(0, ours);
    double[][] millis = new double[all.size()][rounds];
    double[] spent = new double[all.size()];
    Object expected = null;
    for (int round = 0; round < warmUps + rounds; round++) {
      if (round == warmUps && warmUps > 1 && !bench.quick()) {
        topUp(all, spent);
      }
      for (int turn = 0; turn < all.size(); turn++) {
        int index = round % 2 == 0 ? turn : all.size() - 1 - turn;
        long start = System.nanoTime();
        Object answer = all.get(index).work().call();
        double elapsed = (System.nanoTime() - start) / 1e6;
        spent[index] += elapsed;
        if (answer instanceof Timed timed) {
          elapsed = timed.millis();
          answer = timed.answer();
        }
        if (round >= warmUps) {
          millis[index][round - warmUps] = elapsed;
        }
        if (round == 0 && turn == 0) {
          expected = answer;
        } else if (!Answers.same(expected, answer, tolerance)) {
          throw new IllegalStateException(
              "%s: %s answered %s, but ndarray first answered %s"
                  .formatted(
                      work, all.get(index).name(), Answers.show(answer), Answers.show(expected)));
        }
      }
    }
    List<Result> results = new ArrayList<>();
    for (int i = 1; i < all.size(); i++) {
      results.add(
          new Result(
              work,
              Measure.of(millis[0], "ms"),
              all.get(i).name(),
              Measure.of(millis[i], "ms"),
              Result.Sense.SPEEDUP,
              target));
    }
    return results;
  }

  /** Runs the contestants in turn, untimed, until each has had the least warm-up. */
  private static void topUp(List<Contestant> all, double[] spent) throws Exception {
    while (Arrays.stream(spent).anyMatch(millis -> millis < LEAST_WARM_UP_MILLIS)) {
      for (int i = 0; i < all.size(); i++) {
        if (spent[i] < LEAST_WARM_UP_MILLIS) {
          long start = System.nanoTime();
          all.get(i).work().call();
          spent[i] += (System.nanoTime() - start) / 1e6;
        }
      }
    }
  }
}
