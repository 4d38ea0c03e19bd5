package io.github.ndarrayspark.format.internal.log;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Dimension;
import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.format.internal.type.DType;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** Schemas and files for tests of the log, which never opens a data file. */
public final class Logs {
  public static final ArraySchema SCHEMA =
      ArraySchema.array(
          List.of(new Dimension.Integral(Field.of("x", DType.INT64), 0, 999, 10)),
          List.of(Field.of("v", DType.FLOAT64)));

  private Logs() {}

  public static Snapshot create(ArrayLog log) {
    return log.commit(null, Change.create(SCHEMA, Map.of()));
  }

  /** A file of ten cells, whose ranges spell out its name. */
  public static DataFile file(String name) {
    return new DataFile(
        "data/" + name,
        100,
        80,
        name.hashCode(),
        name.length(),
        10,
        1,
        2,
        DataFile.AT_COMMIT,
        DataFile.AT_COMMIT,
        DataFile.NEVER,
        DataFile.NEVER,
        DataFile.NEVER,
        false,
        ("ranges of " + name).getBytes(StandardCharsets.UTF_8));
  }

  public static Change append(String... names) {
    return Change.of("WRITE").add(Arrays.stream(names).map(Logs::file).toList());
  }

  /** A file of the log as text, with its body decompressed. */
  public static String plainText(byte[] file) {
    if (file.length <= Header.SIZE) {
      return "";
    }
    InputStream body =
        new ByteArrayInputStream(file, Header.SIZE, file.length - Header.SIZE - Integer.BYTES);
    try (InputStream in = new ZstdInputStreamNoFinalizer(body)) {
      return new String(in.readAllBytes(), StandardCharsets.ISO_8859_1);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static List<String> names(Snapshot snapshot) {
    return snapshot.files().stream().map(file -> file.path().substring("data/".length())).toList();
  }
}
