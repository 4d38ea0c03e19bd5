package io.github.ndarrayspark.benchmarks;

/** A group of measurements that can run alone. Each is listed in {@link Main}. */
@FunctionalInterface
public interface Suite {
  void run(Bench bench) throws Exception;
}
