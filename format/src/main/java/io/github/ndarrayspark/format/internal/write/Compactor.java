package io.github.ndarrayspark.format.internal.write;

import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.file.TileFiles;
import io.github.ndarrayspark.format.internal.io.Storage;
import io.github.ndarrayspark.format.internal.log.ArrayLog;
import io.github.ndarrayspark.format.internal.log.Change;
import io.github.ndarrayspark.format.internal.log.DataFile;
import io.github.ndarrayspark.format.internal.log.Retained;
import io.github.ndarrayspark.format.internal.log.Snapshot;
import io.github.ndarrayspark.format.internal.log.Vacuum;
import io.github.ndarrayspark.format.internal.scan.Versions;
import io.github.ndarrayspark.format.internal.tile.Tiling;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Compacts an array: rewrites files without changing any answer, and erases what retention allows.
 */
public final class Compactor {
  private static final Logger LOG = LoggerFactory.getLogger(Compactor.class);
  private static final int ATTEMPTS = 5;

  /** A purge waits out a readers' grace up to this long, so that it can finish in one go. */
  private static final Duration LONGEST_WAIT = Duration.ofSeconds(10);

  private final ArrayLog log;
  private final Rewriter rewriter;

  /** Runs a job over every version in some files, wherever it likes. */
  @FunctionalInterface
  public interface Rewriter {
    List<DataFile> rewrite(TileJob job, List<DataFile> files);

    /** Writes the cells of some files that are marked as deleted, which a rewrite leaves out. */
    default List<DataFile> setMarkedAside(Storage storage, TileJob job, List<DataFile> files) {
      TileFiles opener = new TileFiles(storage, job.schema());
      return files.stream()
          .flatMap(file -> Parting.ofMarked(opener, file, job.targetBytes()).stream())
          .toList();
    }
  }

  public Compactor(ArrayLog log, Rewriter rewriter) {
    this.log = log;
    this.rewriter = rewriter;
  }

  /** A rewriter for files that fit in memory together. */
  public static Rewriter inMemory(Storage storage) {
    return (job, files) -> {
      Versions versions = new Versions(new TileFiles(storage, job.schema()), files);
      return job.run(storage, List.of(versions.nextBatch(Long.MAX_VALUE)).iterator());
    };
  }

  /** Compacts fully, starting again if another change takes its files first. */
  public void compact() {
    for (int attempt = 1; ; attempt++) {
      Snapshot snapshot = log.latest();
      try {
        long now = log.now();
        CompactionPlan plan = CompactionPlan.full(snapshot, now);
        Snapshot result = run(snapshot, plan);
        if (ArraySettings.of(snapshot.properties()).retention() != null
            && plan.groups().stream().anyMatch(group -> !marked(group).isEmpty())) {
          // The marked cells now have files of their own, which retention can judge.
          result = run(result, CompactionPlan.full(result, now));
        }
        erase(result);
        return;
      } catch (ArrayException e) {
        if (attempt == ATTEMPTS || e.code() != ArrayException.Code.COMMIT_CONFLICT) {
          throw e;
        }
      }
    }
  }

  /** Compacts what a write has made pile up. It never fails, since the write has succeeded. */
  public void afterWrite(Snapshot snapshot) {
    try {
      ArraySettings settings = ArraySettings.of(snapshot.properties());
      CompactionPlan plan = settings.autoCompacts() ? CompactionPlan.automatic(snapshot) : null;
      if (plan != null && !plan.isEmpty()) {
        run(snapshot, plan);
        Vacuum.of(log).supersededFor(settings.grace()).deleteSuperseded();
      }
    } catch (Exception | OutOfMemoryError e) {
      LOG.warn(
          "Automatic compaction of {} failed; the write is committed", log.storage().location(), e);
    }
  }

  private Snapshot run(Snapshot snapshot, CompactionPlan plan) {
    if (plan.isEmpty()) {
      return snapshot;
    }
    long targetBytes = ArraySettings.of(snapshot.properties()).targetFileBytes();
    Change change = Change.of("COMPACT").supersede(plan.expired()).horizon(plan.horizon());
    List<DataFile> written = new ArrayList<>();
    try {
      for (List<DataFile> group : plan.groups()) {
        change.supersede(group);
        TileJob job =
            TileJob.compaction(
                    Tiling.of(snapshot), targetBytes, Retained.of(snapshot, plan.horizon()))
                .ofFilesRemovedAt(group.get(0).removedAt());
        written.addAll(rewriter.setMarkedAside(log.storage(), job, marked(group)));
        for (DataFile file : rewriter.rewrite(job, group)) {
          written.add(file.withRemovedAt(group.get(0).removedAt()));
        }
      }
    } catch (Exception e) {
      Commits.discard(log.storage(), written);
      throw e;
    }
    return Commits.commit(log, snapshot, change.add(written), written);
  }

  private static List<DataFile> marked(List<DataFile> files) {
    return files.stream().filter(file -> !file.marks().isEmpty()).toList();
  }

  private void erase(Snapshot snapshot) {
    ArraySettings settings = ArraySettings.of(snapshot.properties());
    Vacuum vacuum = Vacuum.of(log).supersededFor(settings.readerGrace()).grace(settings.grace());
    if (settings.retention() != null && !snapshot.superseded().isEmpty()) {
      vacuum.scrub();
      if (settings.readerGrace().compareTo(LONGEST_WAIT) <= 0) {
        awaitReaders(snapshot, settings.readerGrace());
      }
    }
    vacuum.deleteSuperseded();
  }

  private void awaitReaders(Snapshot snapshot, Duration grace) {
    long last =
        snapshot.superseded().stream().mapToLong(Snapshot.Superseded::at).max().orElseThrow();
    try {
      Thread.sleep(
          Math.max(0, Math.min(LONGEST_WAIT.toMillis(), last + grace.toMillis() + 1 - log.now())));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
