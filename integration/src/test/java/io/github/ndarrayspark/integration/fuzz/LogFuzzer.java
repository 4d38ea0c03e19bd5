package io.github.ndarrayspark.integration.fuzz;

import com.github.luben.zstd.Zstd;
import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.io.MemoryStorage;
import io.github.ndarrayspark.format.internal.log.ArrayLog;
import io.github.ndarrayspark.format.internal.log.Change;
import io.github.ndarrayspark.format.internal.log.Logs;
import io.github.ndarrayspark.format.internal.log.Snapshot;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Dimension;
import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Vectors;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.zip.CRC32C;

/**
 * Opens a log whose entry or checkpoint has any body. The frame around it is built here from the
 * format's description, with right checksums, so that the parsers behind them are reached.
 */
public final class LogFuzzer {
  private static final String ENTRY = "_log/0000000000000000/000000000000000003.commit";
  private static final String CHECKPOINT = "_log/0000000000000000/000000000000000003.checkpoint";
  private static final int HEADER = 56;
  private static final MemoryStorage SOUND = sound();

  private LogFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) {
    if (input.length == 0) {
      return;
    }
    MemoryStorage storage = SOUND.copy();
    storage.delete(CHECKPOINT);
    String path = input[0] % 2 == 0 ? ENTRY : CHECKPOINT;
    byte[] body = Zstd.compress(Arrays.copyOfRange(input, 1, input.length), 1);
    ByteBuffer file = ByteBuffer.allocate(HEADER + body.length + Integer.BYTES);
    CRC32C checksum = new CRC32C();
    checksum.update(file.put(SOUND.bytes(path), 0, HEADER).put(body).array(), 0, file.position());
    storage.replace(path, file.putInt((int) checksum.getValue()).array());
    try {
      ArrayLog log = ArrayLog.unshared(storage);
      Objects.requireNonNull(log.latest().schema());
      log.history();
    } catch (ArrayException e) {
      if (!e.getMessage().contains(storage.resolve("_log/"))) {
        throw e;
      }
    }
  }

  static List<byte[]> seeds() {
    return List.of(seed(0, ENTRY), seed(1, CHECKPOINT));
  }

  private static byte[] seed(int choice, String path) {
    return ((char) choice + Logs.plainText(SOUND.bytes(path)))
        .getBytes(StandardCharsets.ISO_8859_1);
  }

  private static MemoryStorage sound() {
    MemoryStorage storage = new MemoryStorage();
    ArrayLog log = ArrayLog.unshared(storage).withClock(() -> 1000);
    ArraySchema schema =
        ArraySchema.array(
            List.of(
                new Dimension.Integral(Field.of("t", DType.DATE), 0, 99, 10),
                new Dimension.Real(Field.of("x", DType.FLOAT64), 0, 1, 0.5),
                new Dimension.Text(Field.of("name", DType.STRING), 8),
                new Dimension.Labelled(
                    Field.of("level", DType.INT64), Vectors.of(DType.INT64, List.of(5L, 7L)), 1)),
            List.of(Field.of("v", DType.listOf(DType.decimal(9, 2)))));
    Snapshot base =
        log.commit(
            log.commit(null, Change.create(schema, Map.of("key", "value"))), Logs.append("a", "b"));
    log.commit(
        base,
        Logs.append("c").supersede(base.files().subList(0, 1)).retire(base.files().subList(1, 2)));
    log.commit(base, Logs.append("d").overwrite().horizon(5).streamEpoch("query", 1));
    log.checkpoint();
    return storage;
  }
}
