package io.github.ndarrayspark.connector.internal.write;

import io.github.ndarrayspark.connector.internal.access.ArrayRef;
import io.github.ndarrayspark.connector.internal.access.Jobs;
import io.github.ndarrayspark.connector.internal.access.TaskStorage;
import io.github.ndarrayspark.connector.internal.access.Transport;
import io.github.ndarrayspark.format.internal.io.Storage;
import io.github.ndarrayspark.format.internal.log.DataFile;
import io.github.ndarrayspark.format.internal.scan.Versions;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.tile.Cells;
import io.github.ndarrayspark.format.internal.write.Compactor;
import io.github.ndarrayspark.format.internal.write.Parting;
import io.github.ndarrayspark.format.internal.write.TileJob;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** Rewrites files for a compaction: on the driver when they are tiny, otherwise as a Spark job. */
public record SparkRewriter(ArrayRef array) implements Compactor.Rewriter {
  private static final long LOCAL_BYTES = 2 << 20;
  private static final long LOCAL_VALUES = 1 << 20;

  @Override
  public List<DataFile> rewrite(TileJob job, List<DataFile> files) {
    ArraySchema schema = job.schema();
    long bytes = files.stream().mapToLong(DataFile::size).sum();
    if (bytes <= LOCAL_BYTES
        && files.stream().mapToLong(DataFile::cells).sum() * schema.columnCount() <= LOCAL_VALUES) {
      return Compactor.inMemory(array.storage()).rewrite(job, files);
    }
    long share =
        schema.keyColumns().length == 0
            ? job.targetBytes()
            : Math.min(job.targetBytes(), bytes / array.parallelism());
    List<List<DataFile>> tasks = new ArrayList<>();
    long room = 0;
    for (DataFile file : files) {
      if (room < file.size() / 2) {
        tasks.add(new ArrayList<>());
        room = share;
      }
      tasks.get(tasks.size() - 1).add(file);
      room -= file.size();
    }
    TaskStorage storage = array.forTasks();
    return Clustering.run(
        array,
        job,
        Transport.parallelize(array.spark().sparkContext(), tasks, tasks.size())
            .flatMap(task -> batches(new Versions(storage.files(schema), task))));
  }

  @Override
  public List<DataFile> setMarkedAside(Storage local, TileJob job, List<DataFile> files) {
    if (files.stream().mapToLong(DataFile::size).sum() <= LOCAL_BYTES) {
      return Compactor.Rewriter.super.setMarkedAside(local, job, files);
    }
    TaskStorage storage = array.forTasks();
    return Jobs.run(
        () ->
            Transport.collect(
                Transport.parallelize(array.spark().sparkContext(), files, files.size())
                    .flatMap(
                        file ->
                            Parting.ofMarked(storage.files(job.schema()), file, job.targetBytes())
                                .iterator())));
  }

  private static Iterator<Cells> batches(Versions versions) {
    return Stream.generate(() -> versions.nextBatch(TileJob.BATCH_BYTES))
        .takeWhile(Objects::nonNull)
        .iterator();
  }
}
