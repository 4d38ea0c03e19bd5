package io.github.ndarrayspark.format.internal.write;

import io.github.ndarrayspark.format.internal.file.FileRanges;
import io.github.ndarrayspark.format.internal.filter.BoxTree;
import io.github.ndarrayspark.format.internal.filter.ColumnRange;
import io.github.ndarrayspark.format.internal.log.DataFile;
import io.github.ndarrayspark.format.internal.log.Retained;
import io.github.ndarrayspark.format.internal.log.Snapshot;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * Which files a compaction rewrites, and which it drops.
 *
 * @param groups each is rewritten as a whole; its files share their {@code removedAt}
 * @param expired files that no read from the horizon on can see
 */
public record CompactionPlan(List<List<DataFile>> groups, List<DataFile> expired, long horizon) {
  /** An automatic compaction starts at this many small files of like size. */
  static final int SMALL_FILES = 12;

  /** It also starts when this many other writes overlap one file. */
  static final int OVERLAPPING_RUNS = 8;

  /**
   * Merges every overlap and all small files, moves marked cells out, and purges what retention
   * allows.
   */
  public static CompactionPlan full(Snapshot snapshot, long now) {
    ArraySettings settings = ArraySettings.of(snapshot.properties());
    long horizon = horizon(snapshot, settings, now);
    Retained retained = Retained.of(snapshot, horizon);
    List<DataFile> thin = DueSlabs.ready(snapshot, file -> true);
    Predicate<DataFile> isSeen = file -> retained.sees(file.minSystemTime(), file.removedAt());
    List<List<DataFile>> groups =
        snapshot.files().stream()
            .filter(isSeen)
            .collect(Collectors.groupingBy(DataFile::removedAt, TreeMap::new, Collectors.toList()))
            .values()
            .stream()
            .map(files -> worthRewriting(snapshot.schema(), settings, files, retained, thin))
            .filter(files -> !files.isEmpty())
            .toList();
    return new CompactionPlan(
        groups, snapshot.files().stream().filter(isSeen.negate()).toList(), horizon);
  }

  /**
   * Merges only what has piled up, so that its cost stays in proportion to the writes: small files
   * when a dozen are of like size, the files under a recent write when many writes overlap, and the
   * appends of a {@link DueSlabs slab} that the write completes.
   */
  public static CompactionPlan automatic(Snapshot snapshot) {
    ArraySettings settings = ArraySettings.of(snapshot.properties());
    List<DataFile> live =
        snapshot.files().stream().filter(file -> file.removedAt() == DataFile.NEVER).toList();
    List<DataFile> small =
        live.stream()
            .filter(file -> isSmall(file, settings))
            .sorted(Comparator.comparingLong(DataFile::size))
            .toList();
    int tier = 0;
    long bytes = 0;
    for (int i = 0; i < small.size(); i++) {
      tier = i + 1 >= SMALL_FILES && small.get(i).size() <= bytes / 2 ? i + 1 : tier;
      bytes += small.get(i).size();
    }
    Set<String> chosen = new HashSet<>();
    if (writes(small.subList(0, tier)) > 1) {
      small.subList(0, tier).forEach(file -> chosen.add(file.path()));
    }
    List<DataFile> large =
        live.stream()
            .filter(file -> !isSmall(file, settings) && file.replacedAt() == DataFile.NEVER)
            .toList();
    if (!snapshot.schema().allowsDuplicates()
        && !large.isEmpty()
        && large.get(large.size() - 1).maxSystemTime() == snapshot.systemTime()) {
      Overlaps overlaps = new Overlaps(snapshot.schema(), large);
      large.stream()
          .filter(file -> file.maxSystemTime() == snapshot.systemTime())
          .map(overlaps::of)
          .filter(around -> writes(around) > OVERLAPPING_RUNS)
          .forEach(around -> around.forEach(file -> chosen.add(file.path())));
    }
    DueSlabs.ready(snapshot, file -> file.maxSystemTime() == snapshot.systemTime())
        .forEach(file -> chosen.add(file.path()));
    List<DataFile> group = live.stream().filter(file -> chosen.contains(file.path())).toList();
    return new CompactionPlan(
        group.isEmpty() ? List.of() : List.of(group), List.of(), snapshot.horizon());
  }

  public boolean isEmpty() {
    return groups.isEmpty() && expired.isEmpty();
  }

  private static List<DataFile> worthRewriting(
      ArraySchema schema,
      ArraySettings settings,
      List<DataFile> files,
      Retained retained,
      List<DataFile> thin) {
    Set<String> chosen = new HashSet<>();
    thin.forEach(file -> chosen.add(file.path()));
    List<DataFile> small = files.stream().filter(file -> isSmall(file, settings)).toList();
    if (writes(small) > 1) {
      small.forEach(file -> chosen.add(file.path()));
    }
    // Only reads of the past see removed files, so those are merged only to find what to purge.
    if (files.get(0).removedAt() == DataFile.NEVER || settings.retention() != null) {
      Overlaps overlaps = new Overlaps(schema, files);
      for (DataFile file : files) {
        List<DataFile> around = overlaps.of(file);
        if (holdsUnseen(file, retained) || !file.marks().isEmpty() || writes(around) > 1) {
          around.forEach(other -> chosen.add(other.path()));
        }
      }
    }
    return files.stream().filter(file -> chosen.contains(file.path())).toList();
  }

  /** Whether a purge may find something in a file. Older versions that one tag shows all stay. */
  private static boolean holdsUnseen(DataFile file, Retained retained) {
    boolean due =
        file.replacedAt() == DataFile.NEVER
            ? file.purgeableAt() <= retained.horizon()
            : !retained.sees(file.maxSystemTime(), file.purgeableAt());
    return due || !retained.sees(file.maxSystemTime(), file.removedAt());
  }

  /** The latest state is always retained, however long ago it was committed. */
  private static long horizon(Snapshot snapshot, ArraySettings settings, long now) {
    if (settings.retention() == null) {
      return snapshot.horizon();
    }
    return Math.max(
        snapshot.horizon(), Math.min(snapshot.systemTime(), now - settings.retention().toMillis()));
  }

  private static boolean isSmall(DataFile file, ArraySettings settings) {
    return file.size() < settings.targetFileBytes() / 16
        && file.tiles() < RunWriter.MOST_TILES / 16;
  }

  /** How many writes made the files. The two runs of a compaction count as one. */
  static long writes(List<DataFile> files) {
    return files.stream().mapToLong(file -> file.run() >> 1).distinct().count();
  }

  /** The files whose bounds overlap a file's, that one included. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared by equals.
  private record Overlaps(int[] columns, BoxTree<DataFile> tree) {
    Overlaps(ArraySchema schema, List<DataFile> files) {
      this(schema.keyColumns(), new BoxTree<>(files, file -> box(schema.keyColumns(), file)));
    }

    List<DataFile> of(DataFile file) {
      return columns.length == 0 ? List.of(file) : tree.overlapping(box(columns, file));
    }

    private static ColumnRange[] box(int[] columns, DataFile file) {
      return Arrays.stream(columns)
          .mapToObj(new FileRanges(file)::range)
          .map(range -> range == null ? ColumnRange.ALL_NULL : range)
          .toArray(ColumnRange[]::new);
    }
  }
}
