package io.github.ndarrayspark.format.internal.file;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.encoding.Scratch;
import io.github.ndarrayspark.format.internal.encoding.Words;
import io.github.ndarrayspark.format.internal.encoding.buffers.BitStream;
import io.github.ndarrayspark.format.internal.filter.Filters;
import io.github.ndarrayspark.format.internal.io.Storage;
import io.github.ndarrayspark.format.internal.log.DataFile;
import io.github.ndarrayspark.format.internal.scan.Query;
import io.github.ndarrayspark.format.internal.scan.ReadTime;
import io.github.ndarrayspark.format.internal.scan.Split;
import io.github.ndarrayspark.format.internal.scan.SplitReader;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Dimension;
import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.format.internal.tile.Cells;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.format.internal.vector.Vectors;
import io.github.ndarrayspark.format.internal.write.LocalWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One tile of 32 steps, of which a read takes one. */
class PagePartsTest {
  private static final int STEP = 32 * 32;

  private final Random random = new Random(4);

  @TempDir Path folder;

  private static ArraySchema schema(DType type) {
    return ArraySchema.array(
        Stream.of("t", "y", "x")
            .<Dimension>map(name -> new Dimension.Integral(Field.of(name, DType.INT32), 0, 31, 32))
            .toList(),
        List.of(Field.of("v", type)));
  }

  private Storage storage() {
    return Storage.at(folder.toString(), new Configuration(false));
  }

  private DataFile write(Vector values) {
    List<Vector> columns = new ArrayList<>();
    for (int shift : new int[] {10, 5, 0}) {
      columns.add(
          Words.ints(IntStream.range(0, values.length()).map(i -> i >> shift & 31).toArray()));
    }
    columns.add(values);
    return LocalWriter.stage(storage(), schema(values.type()), Map.of(), Cells.of(columns))
        .get(0)
        .committedAt(1);
  }

  /** Checks a step, and returns the share of the file that was read for it. */
  private double read(DataFile file, Vector values, int step) {
    TileFiles files = new TileFiles(storage(), schema(values.type()));
    Query query =
        new Query(
            files.schema(),
            ReadTime.LATEST,
            Filters.in(files.schema(), 0, List.of(step)),
            List.of(3));
    Split split = new Split(List.of(Split.Part.whole(file)), List.of());
    Vector read =
        new SplitReader(files, query, split, Long.MAX_VALUE).next().column(3, new Scratch());
    assertThat(IntStream.range(0, read.length()).mapToObj(read::get).toList())
        .isEqualTo(IntStream.range(step * STEP, (step + 1) * STEP).mapToObj(values::get).toList());
    return (double) files.counters().bytesRead() / (double) file.size();
  }

  private Vector field(DType type, DoubleFunction<Object> value) {
    return Vectors.of(
        type,
        IntStream.range(0, 32 * STEP)
            .mapToObj(
                i ->
                    value.apply(
                        9 * Math.sin(i % 32 / 5.0 + (i >> 10) * 2) * Math.cos((i >> 5) / 3.0)
                            + random.nextGaussian() / 4))
            .toList());
  }

  @Test
  void aStepReadsFewOfItsTilesBytes() {
    for (Vector values :
        List.of(
            field(DType.FLOAT32, x -> (float) x),
            field(DType.FLOAT64, x -> x > 8.5 ? null : (Object) x),
            field(DType.FLOAT32, x -> random.nextInt(1 << 14) / 100f))) {
      DataFile file = write(values);
      for (int step = 0; step < 32; step++) {
        assertThat(read(file, values, step)).isLessThan(0.25);
      }
    }
  }

  @Test
  void damageIsReportedOrWasNotRead() throws IOException {
    Vector values = field(DType.FLOAT32, x -> (float) x);
    DataFile file = write(values);
    Path path = folder.resolve(file.path());
    byte[] intact = Files.readAllBytes(path);
    int refused = 0;
    for (int at = 4; at < file.indexOffset(); at += at < 200 ? 13 : 1999) {
      byte[] damaged = intact.clone();
      damaged[at] ^= 0x10;
      Files.write(path, damaged);
      try {
        read(file, values, 20);
      } catch (ArrayException e) {
        assertThat(e).hasMessageContainingAll("CORRUPT_FILE", file.path());
        refused++;
      }
    }
    assertThat(refused).isGreaterThan(10);
  }

  @Test
  void aPageWithoutChecksumsOfPartsIsReadWhole() throws IOException {
    Vector values = field(DType.FLOAT32, x -> (float) x);
    DataFile file = write(values);
    int size = new TileFiles(storage(), schema(values.type())).open(file).tiles().get(0).bytes(3);
    byte[] bytes = Files.readAllBytes(folder.resolve(file.path()));
    Arrays.fill(bytes, 4 + 31, 4 + PageParts.START, (byte) 0);
    BitStream.setInt(bytes, size, Blobs.checksum(bytes, 4, size - 4));
    Files.write(folder.resolve(file.path()), bytes);

    assertThat(read(file, values, 7)).isGreaterThan(0.95);
  }
}
