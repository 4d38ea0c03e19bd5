package io.github.ndarrayspark.integration.fuzz;

import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.encoding.Scratch;
import io.github.ndarrayspark.format.internal.file.TileFiles;
import io.github.ndarrayspark.format.internal.filter.Filter;
import io.github.ndarrayspark.format.internal.filter.Filters;
import io.github.ndarrayspark.format.internal.io.MemoryStorage;
import io.github.ndarrayspark.format.internal.log.DataFile;
import io.github.ndarrayspark.format.internal.log.Logs;
import io.github.ndarrayspark.format.internal.scan.Query;
import io.github.ndarrayspark.format.internal.scan.ReadTime;
import io.github.ndarrayspark.format.internal.scan.ScanPlan;
import io.github.ndarrayspark.format.internal.scan.ShownCells;
import io.github.ndarrayspark.format.internal.scan.SplitReader;
import io.github.ndarrayspark.format.internal.tile.Cells;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Vectors;
import io.github.ndarrayspark.format.internal.write.LocalWriter;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import java.util.zip.CRC32C;

/** Scans a data file whose tile index is any bytes, with a right checksum in the log. */
public final class IndexFuzzer {
  private static final MemoryStorage STORAGE = new MemoryStorage();
  private static final DataFile FILE = write();
  private static final byte[] SOUND = STORAGE.bytes(FILE.path());

  private IndexFuzzer() {}

  public static void fuzzerTestOneInput(byte[] index) {
    int start = (int) FILE.indexOffset();
    STORAGE.replace(
        FILE.path(),
        ByteBuffer.allocate(start + index.length).put(SOUND, 0, start).put(index).array());
    CRC32C checksum = new CRC32C();
    checksum.update(index);
    DataFile file =
        new DataFile(
            FILE.path(),
            (long) start + index.length,
            start,
            (int) checksum.getValue(),
            FILE.run(),
            FILE.cells(),
            FILE.tiles(),
            FILE.columns(),
            1,
            1,
            DataFile.NEVER,
            DataFile.NEVER,
            DataFile.NEVER,
            false,
            FILE.ranges());
    Filter some = Filters.compare(Logs.SCHEMA, 0, Filters.Comparison.AT_LEAST, 3L);
    Query query = new Query(Logs.SCHEMA, ReadTime.LATEST, some, List.of(0, 1));
    TileFiles.clearCache();
    try {
      SplitReader reader =
          new SplitReader(
              new TileFiles(STORAGE, Logs.SCHEMA),
              query,
              new ScanPlan(query, List.of(file)).whole(),
              Long.MAX_VALUE);
      for (ShownCells tile = reader.next(); tile != null; tile = reader.next()) {
        tile.column(0, new Scratch());
        tile.column(1, new Scratch());
      }
    } catch (ArrayException e) {
      if (!e.getMessage().contains(STORAGE.resolve(FILE.path()))) {
        throw e;
      }
    }
  }

  static List<byte[]> seeds() {
    return List.of(Arrays.copyOfRange(SOUND, (int) FILE.indexOffset(), SOUND.length));
  }

  /** Two full tiles and a sparse one. */
  private static DataFile write() {
    List<Long> cells = LongStream.range(0, 25).boxed().toList();
    List<Double> values = cells.stream().map(cell -> cell / 4.0).toList();
    return LocalWriter.stage(
            STORAGE,
            Logs.SCHEMA,
            Map.of(),
            Cells.of(List.of(Vectors.of(DType.INT64, cells), Vectors.of(DType.FLOAT64, values))))
        .get(0);
  }
}
