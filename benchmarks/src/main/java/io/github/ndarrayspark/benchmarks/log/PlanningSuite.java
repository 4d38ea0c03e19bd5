package io.github.ndarrayspark.benchmarks.log;

import io.github.ndarrayspark.benchmarks.Bench;
import io.github.ndarrayspark.benchmarks.Measure;
import io.github.ndarrayspark.benchmarks.Result;
import io.github.ndarrayspark.benchmarks.Suite;
import io.github.ndarrayspark.format.internal.file.FileRanges;
import io.github.ndarrayspark.format.internal.filter.ColumnRange;
import io.github.ndarrayspark.format.internal.io.Storage;
import io.github.ndarrayspark.format.internal.log.ArrayLog;
import io.github.ndarrayspark.format.internal.log.Change;
import io.github.ndarrayspark.format.internal.log.DataFile;
import io.github.ndarrayspark.format.internal.log.Snapshot;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Dimension;
import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.format.internal.type.DType;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;

/** Planning over a log of a million files of 64 MB, which do not exist, in a 500 MB heap. */
public final class PlanningSuite implements Suite {
  private static final int HEAP_MEGABYTES = 500;
  private static final int BUDGET_MILLIS = 2000;
  private static final int FILES_ACROSS = 10;
  private static final int FILE_STEPS = 128;
  private static final int FILE_SIDE = 512;
  private static final int COMMITS = 20;

  @Override
  public void run(Bench bench) throws Exception {
    int files = bench.scale(1_000_000, 20_000);
    Path array = bench.cachedArray("simulated-log", path -> simulate(path, files));
    List<Map<String, Double>> rounds = new ArrayList<>();
    for (int round = 0; round < bench.scale(bench.options().rounds(), 1); round++) {
      rounds.add(planInFreshJvm(array));
    }
    if (rounds.get(0).get("files").intValue() != files / (FILES_ACROSS * FILES_ACROSS)) {
      throw new IllegalStateException("The slice was planned wrongly: " + rounds.get(0));
    }

    String log = String.format(Locale.ROOT, "Log of %,d files: ", files);
    Measure budget = Measure.exactly(BUDGET_MILLIS, "ms");
    bench.report(
        within(log + "open and plan a slice, cold JVM", measure(rounds, "cold", "ms"), budget));
    bench.report(within(log + "plan it again", measure(rounds, "warm", "ms"), budget));
    bench.report(within(log + "plan a full scan", measure(rounds, "scan", "ms"), budget));
    bench.report(
        within(
            log + "heap held",
            measure(rounds, "heap", "MB"),
            Measure.exactly(HEAP_MEGABYTES, "MB")));
    long checkpoints;
    try (Stream<Path> paths = Files.walk(array)) {
      checkpoints =
          paths
              .filter(path -> path.toString().endsWith(".checkpoint"))
              .mapToLong(path -> path.toFile().length())
              .max()
              .orElseThrow();
    }
    bench.note(
        "Planning runs with -Xmx%dm. The checkpoint takes %d bytes a file, and opening the log %s."
            .formatted(HEAP_MEGABYTES, checkpoints / files, measure(rounds, "open", "ms")));
  }

  private static Result within(String work, Measure measured, Measure budget) {
    return new Result(work, measured, "the budget", budget, Result.Sense.SHARE, 1);
  }

  private static Measure measure(List<Map<String, Double>> rounds, String name, String unit) {
    return Measure.of(rounds.stream().mapToDouble(round -> round.get(name)).toArray(), unit);
  }

  private static Map<String, Double> planInFreshJvm(Path array)
      throws IOException, InterruptedException {
    ProcessBuilder builder =
        new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-Xms" + HEAP_MEGABYTES + "m",
            "-Xmx" + HEAP_MEGABYTES + "m",
            Planner.class.getName(),
            array.toString());
    builder.environment().put("CLASSPATH", System.getProperty("java.class.path"));
    Process process = builder.redirectErrorStream(true).start();
    List<String> lines = process.inputReader(StandardCharsets.UTF_8).lines().toList();
    if (process.waitFor() != 0) {
      throw new IllegalStateException("Planning failed:\n" + String.join("\n", lines));
    }
    return lines.stream()
        .filter(line -> line.matches("[a-z]+ [0-9.E]+"))
        .map(line -> line.split(" ", 2))
        .collect(Collectors.toMap(words -> words[0], words -> Double.valueOf(words[1])));
  }

  /** Slabs of time appended in turn, a checkpoint, and then a few small commits on top of it. */
  private static void simulate(Path folder, int count) {
    List<Dimension> dimensions =
        Stream.of("t", "y", "x")
            .<Dimension>map(
                name ->
                    new Dimension.Integral(Field.of(name, DType.INT64), 0, Integer.MAX_VALUE, 64))
            .toList();
    ArrayLog log = ArrayLog.unshared(Storage.at("file:" + folder, new Configuration(false)));
    Snapshot base =
        log.commit(
            null,
            Change.create(
                ArraySchema.array(dimensions, List.of(Field.of("v", DType.FLOAT32))), Map.of()));
    Random random = new Random(1);
    int bulk = (count - COMMITS) / COMMITS;
    for (int commit = 0, next = 0; next < count; commit++) {
      if (commit == COMMITS) {
        log.checkpoint();
      }
      long run = random.nextLong() & ~1L;
      List<DataFile> files = new ArrayList<>();
      while (files.size() < (commit < COMMITS ? bulk : 1)) {
        files.add(file(next++, run, random));
      }
      log.commit(base, Change.of("WRITE").add(files));
    }
  }

  /** Names, sizes, checksums and value ranges are as random as those of real files. */
  private static DataFile file(long number, long run, Random random) {
    long size = (64L << 20) + random.nextInt(1 << 18);
    long least = Double.doubleToLongBits(random.nextFloat());
    return new DataFile(
        "data/"
            + HexFormat.of().toHexDigits(run)
            + "-"
            + new UUID(random.nextLong(), random.nextLong())
            + ".parquet",
        size,
        size - 20_000 - random.nextInt(1000),
        random.nextInt(),
        run,
        (long) FILE_STEPS * FILE_SIDE * FILE_SIDE,
        128,
        4,
        DataFile.AT_COMMIT,
        DataFile.AT_COMMIT,
        DataFile.NEVER,
        DataFile.NEVER,
        DataFile.NEVER,
        false,
        FileRanges.write(
            Map.of(
                0, block(number / FILES_ACROSS / FILES_ACROSS, FILE_STEPS),
                1, block(number / FILES_ACROSS % FILES_ACROSS, FILE_SIDE),
                2, block(number % FILES_ACROSS, FILE_SIDE),
                3, ColumnRange.of(least, Double.doubleToLongBits(1 + random.nextFloat())))));
  }

  private static ColumnRange block(long index, int width) {
    return ColumnRange.of(index * width, (index + 1) * width - 1);
  }
}
