package io.github.ndarrayspark.format.internal.engine;

import io.github.ndarrayspark.format.internal.encoding.Scratch;
import io.github.ndarrayspark.format.internal.file.TileFiles;
import io.github.ndarrayspark.format.internal.filter.Filter;
import io.github.ndarrayspark.format.internal.io.Storage;
import io.github.ndarrayspark.format.internal.log.ArrayLog;
import io.github.ndarrayspark.format.internal.log.Change;
import io.github.ndarrayspark.format.internal.log.DataFile;
import io.github.ndarrayspark.format.internal.log.Retained;
import io.github.ndarrayspark.format.internal.log.Snapshot;
import io.github.ndarrayspark.format.internal.log.Tag;
import io.github.ndarrayspark.format.internal.scan.Query;
import io.github.ndarrayspark.format.internal.scan.ReadTime;
import io.github.ndarrayspark.format.internal.scan.ScanPlan;
import io.github.ndarrayspark.format.internal.scan.ShownCells;
import io.github.ndarrayspark.format.internal.scan.Split;
import io.github.ndarrayspark.format.internal.scan.SplitReader;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.tile.Cells;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.format.internal.vector.Vectors;
import io.github.ndarrayspark.format.internal.write.ArraySettings;
import io.github.ndarrayspark.format.internal.write.Compactor;
import io.github.ndarrayspark.format.internal.write.Deletion;
import io.github.ndarrayspark.format.internal.write.Found;
import io.github.ndarrayspark.format.internal.write.LocalWriter;
import io.github.ndarrayspark.format.internal.write.Restorer;
import io.github.ndarrayspark.format.internal.write.TileJob;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;

/** A stored array beside a plain list of its versions. Each change is made to both. */
final class ModelledArray {
  private static final Configuration HADOOP = new Configuration(false);

  private static final class Version {
    List<Object> row;
    long written;
    long from;
    long to;
    long removed = Long.MAX_VALUE;

    /** Orders the versions that one restore brought back. */
    int place;
  }

  final ArraySchema schema;
  final ArrayLog log;
  private final Draws draws;
  private final List<Version> versions = new ArrayList<>();
  private final List<Long> tagged = new ArrayList<>();

  /** The first and second commit of each restore that took two. Reads between them are skipped. */
  private final TreeMap<Long, Long> unsettled = new TreeMap<>();

  private long clock = 1000;

  ModelledArray(Path folder, Draws draws, ArraySchema schema) {
    this.draws = draws;
    this.schema = schema;
    this.log = ArrayLog.at(Storage.at(folder.toString(), HADOOP)).withClock(() -> clock += 10);
    log.commit(
        null,
        Change.create(
            schema,
            Map.of(ArraySettings.TARGET_FILE_BYTES, draws.pick(List.of("2000", "1000000")))));
  }

  TileFiles files() {
    return new TileFiles(log.storage(), schema);
  }

  void write(boolean overwrites, boolean timed) {
    List<Version> fresh = new ArrayList<>();
    for (List<Object> row : draws.rows()) {
      Version version =
          version(
              row, timed ? draws.pick(List.of(Long.MIN_VALUE, 0L, 2L, 4L)) : Long.MIN_VALUE, timed);
      fresh.add(version);
      if (version.to != Long.MAX_VALUE && draws.random.nextInt(3) == 0) {
        fresh.add(0, version(draws.withNewAttributes(row), version.to, true));
      } else if (schema.allowsDuplicates() && draws.random.nextInt(4) == 0) {
        fresh.add(version(draws.withNewAttributes(row), version.from, timed));
      }
    }
    Cells cells =
        new Cells(
            fresh.size(),
            schema.columnCount(),
            column -> {
              if (column >= 0) {
                return Vectors.of(
                    schema.field(column).type(),
                    fresh.stream().map(version -> version.row.get(column)).toList());
              }
              return column == Cells.SYSTEM_TIME || !timed
                  ? null
                  : Vectors.of(
                      DType.TIMESTAMP,
                      fresh.stream()
                          .map(version -> column == Cells.VALID_FROM ? version.from : version.to)
                          .toList());
            });
    Snapshot base = log.latest();
    Change change =
        Change.of("WRITE").add(LocalWriter.stage(log.storage(), schema, base.properties(), cells));
    long time = log.commit(base, overwrites ? change.overwrite() : change).systemTime();
    remove(version -> overwrites, time);
    fresh.forEach(version -> version.written = time);
    versions.addAll(fresh);
  }

  void delete(Draws.Condition condition) {
    Snapshot base = log.latest();
    Query query = new Query(schema, ReadTime.LATEST, condition.filter(), List.of());
    List<Found> found = Found.in(files(), query, ScanPlan.of(query, base).whole());
    long time =
        log.commit(
                base,
                Deletion.change(
                    Deletion.plan(base, found).stream()
                        .map(task -> task.run(files(), 1 << 20))
                        .toList()))
            .systemTime();
    Set<List<Object>> places =
        expected(ReadTime.LATEST, condition).stream()
            .map(this::coordinates)
            .collect(Collectors.toSet());
    remove(
        version ->
            schema.allowsDuplicates()
                ? condition.test().test(version.row)
                : places.contains(coordinates(version.row)),
        time);
  }

  /** Goes back to a retained time. The model copies every version of then. */
  void restore() {
    Snapshot base = log.latest();
    long then = Math.max(base.createdAt(), Math.min(base.systemTime(), anyTime().systemMillis()));
    Restorer.restore(log, Compactor.inMemory(log.storage()), base, then);
    long time = log.read(base.version() + 1).systemTime();
    long settled = log.latest().systemTime();
    if (settled > time) {
      unsettled.put(time, settled);
    }
    List<Version> back = present(ReadTime.LATEST.withSystemMillis(then));
    remove(version -> true, time);
    for (Version old : back) {
      Version copy = new Version();
      copy.row = old.row;
      copy.from = old.from;
      copy.to = old.to;
      copy.written = time;
      copy.place = versions.size();
      versions.add(copy);
    }
  }

  /** Tags the latest version, or drops the oldest tag. */
  void changeTags() {
    Snapshot base = log.latest();
    if (!tagged.isEmpty() && draws.random.nextInt(3) == 0) {
      log.commit(base, Change.of("DROP TAG").dropTag("t" + tagged.remove(0)));
    } else {
      tagged.add(base.systemTime());
      log.commit(
          base,
          Change.of("CREATE TAG")
              .tag(new Tag("t" + base.systemTime(), base.version(), base.systemTime())));
    }
  }

  /** Compacts some of the live files, as an automatic compaction might. */
  void compactSome() {
    Snapshot base = log.latest();
    List<DataFile> some =
        base.files().stream()
            .filter(file -> file.removedAt() == DataFile.NEVER && draws.random.nextBoolean())
            .toList();
    if (!some.isEmpty()) {
      TileJob job = TileJob.compaction(schema, 4000, Retained.of(base));
      log.commit(
          base,
          Change.of("COMPACT")
              .supersede(some)
              .add(Compactor.inMemory(log.storage()).setMarkedAside(log.storage(), job, some))
              .add(Compactor.inMemory(log.storage()).rewrite(job, some)));
    }
  }

  void compact() {
    new Compactor(log, Compactor.inMemory(log.storage())).compact();
  }

  /** Makes all history so far older than the retention, and compacts. */
  void purge() {
    log.commit(
        log.latest(),
        Change.of("ALTER").setProperties(Map.of(ArraySettings.AUDIT_RETAIN_MS, "20000")));
    clock += 20_000 - draws.random.nextInt(100);
    compact();
    log.commit(
        log.latest(), Change.of("ALTER").unsetProperties(List.of(ArraySettings.AUDIT_RETAIN_MS)));
  }

  /** A retained time, often that of a write or just before it. */
  ReadTime anyTime() {
    Version near = draws.pick(versions);
    long system =
        draws.pick(
            List.of(
                Long.MAX_VALUE, near.written, near.written - 1, near.removed, near.removed - 1));
    system =
        !tagged.isEmpty() && draws.random.nextInt(3) == 0
            ? draws.pick(tagged)
            : Math.max(log.latest().horizon(), system);
    Map.Entry<Long, Long> restore = unsettled.floorEntry(system);
    return new ReadTime(
        restore == null ? system : Math.max(system, restore.getValue()),
        draws.random.nextBoolean()
            ? OptionalLong.empty()
            : OptionalLong.of(draws.random.nextInt(-1, 9)));
  }

  /** The versions that exist at a time, oldest first. */
  private List<Version> present(ReadTime time) {
    return versions.stream()
        .filter(
            version ->
                version.written <= time.systemMillis() && time.systemMillis() < version.removed)
        .filter(
            version ->
                time.validMicros().stream()
                    .allMatch(valid -> version.from <= valid && valid < version.to))
        .sorted(
            Comparator.<Version>comparingLong(version -> version.written)
                .thenComparingInt(version -> version.place)
                .thenComparingLong(version -> version.from))
        .toList();
  }

  List<List<Object>> expected(ReadTime time, Draws.Condition condition) {
    Map<Object, List<Object>> newest = new LinkedHashMap<>();
    present(time)
        .forEach(
            version ->
                newest.put(
                    schema.allowsDuplicates() ? version : coordinates(version.row), version.row));
    return newest.values().stream().filter(condition.test()).toList();
  }

  /** How many versions some read at a tag, or at or after the horizon, can see. */
  long neededVersions() {
    Set<List<Object>> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    long horizon = log.latest().horizon();
    Draws.Condition all = new Draws.Condition(Filter.Constant.ALL, row -> true);
    for (long system :
        Stream.concat(
                tagged.stream(),
                versions.stream().map(version -> Math.max(horizon, version.written)))
            .distinct()
            .toList()) {
      for (long valid = -2; valid < 12; valid++) {
        seen.addAll(expected(new ReadTime(system, OptionalLong.of(valid)), all));
      }
    }
    return seen.size();
  }

  List<List<Object>> read(ReadTime time, Filter filter) {
    Query query =
        new Query(schema, time, filter, IntStream.range(0, schema.columnCount()).boxed().toList());
    List<List<Object>> rows = new ArrayList<>();
    Split whole = ScanPlan.of(query, log.latest()).whole();
    for (double[] share : List.of(new double[] {0, 0.4}, new double[] {0.4, 1})) {
      Split split =
          new Split(
              whole.files().stream().map(file -> new Split.Part(file, share[0], share[1])).toList(),
              whole.rivals());
      SplitReader reader = new SplitReader(files(), query, split, Long.MAX_VALUE);
      for (ShownCells cells = reader.next(); cells != null; cells = reader.next()) {
        ShownCells some = cells;
        rows.addAll(
            rows(
                query.columns().stream()
                    .map(column -> schema.shown(column, some.column(column, new Scratch())))
                    .toList()));
      }
    }
    return rows;
  }

  List<Object> coordinates(List<Object> row) {
    return row.subList(0, schema.rank());
  }

  static List<List<Object>> rows(List<Vector> columns) {
    return IntStream.range(0, columns.get(0).length())
        .mapToObj(
            row ->
                columns.stream()
                    .map(
                        column ->
                            column.get(row) instanceof byte[] text
                                ? new String(text, StandardCharsets.UTF_8)
                                : column.get(row))
                    .toList())
        .toList();
  }

  private Version version(List<Object> row, long from, boolean timed) {
    Version version = new Version();
    version.row = row;
    version.from = from;
    version.to =
        !timed || draws.random.nextInt(4) == 0
            ? Long.MAX_VALUE
            : Math.max(from, 0) + 1 + draws.random.nextInt(3);
    return version;
  }

  private void remove(Predicate<Version> which, long time) {
    versions.stream()
        .filter(which)
        .forEach(version -> version.removed = Math.min(version.removed, time));
  }
}
