package io.github.ndarrayspark.benchmarks.storage;

import io.github.ndarrayspark.benchmarks.Bench;
import io.github.ndarrayspark.benchmarks.Measure;
import io.github.ndarrayspark.benchmarks.Result;
import io.github.ndarrayspark.benchmarks.Suite;
import io.github.ndarrayspark.benchmarks.storage.CodecBenchmark.Content;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;
import org.openjdk.jmh.util.Statistics;

/** Decoding one tile on one core, beside a memory copy of the same values, under JMH. */
public final class DecodeSuite implements Suite {
  private static final String PLAIN_LOOPS = "-Dndarray.simd=false";

  private static final Map<Content, String> NAMES =
      Map.of(
          Content.FLOATS, "bit-packed ALP floats",
          Content.DOUBLES, "bit-packed ALP doubles",
          Content.CUBE, "a tile of the cube",
          Content.BOOK, "order-book prices");

  @Override
  public void run(Bench bench) throws RunnerException {
    for (Content content : bench.quick() ? List.of(Content.FLOATS) : List.of(Content.values())) {
      String name = NAMES.get(content);
      Measure copy = time(bench, "copy", content);
      Measure decode = time(bench, "decode", content);
      report(bench, "Decode " + name, decode, copy);
      if (content == Content.FLOATS) {
        report(
            bench,
            "Decode " + name + " without the Vector API",
            time(bench, "decode", content, PLAIN_LOOPS),
            copy);
      }
      CodecBenchmark tile = new CodecBenchmark();
      tile.content = content;
      tile.setUp();
      bench.note(
          String.format(
              Locale.ROOT,
              "One core decodes %s at %,.0f and encodes at %,.0f million values a second, as `%s`.",
              name,
              CodecBenchmark.VALUES / decode.median(),
              CodecBenchmark.VALUES / time(bench, "encode", content).median(),
              tile.view().describe()));
    }
    bench.note("The target for decoding bit-packed ALP is 2,000 million values a second.");
  }

  private static void report(Bench bench, String work, Measure decode, Measure copy) {
    bench.report(new Result(work, decode, "memory copy", copy, Result.Sense.SPEEDUP, Double.NaN));
  }

  /** Runs one benchmark in a JVM of its own. */
  private static Measure time(Bench bench, String method, Content content, String... jvmOptions)
      throws RunnerException {
    OptionsBuilder options = new OptionsBuilder();
    options
        .include(CodecBenchmark.class.getSimpleName() + "." + method)
        .param("content", content.name())
        .mode(Mode.AverageTime)
        .timeUnit(TimeUnit.MICROSECONDS)
        .forks(1)
        .jvmArgsAppend(jvmOptions)
        .warmupIterations(1)
        .warmupTime(TimeValue.milliseconds(method.equals("copy") ? 200 : bench.scale(4000, 200)))
        .measurementIterations(bench.options().rounds())
        .measurementTime(TimeValue.milliseconds(100))
        .shouldFailOnError(true)
        .verbosity(VerboseMode.SILENT);
    Statistics micros = new Runner(options.build()).runSingle().getPrimaryResult().getStatistics();
    return new Measure(micros.getPercentile(50), micros.getMin(), micros.getMax(), "us");
  }
}
