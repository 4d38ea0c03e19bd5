package io.github.ndarrayspark.format.golden;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ndarrayspark.format.internal.log.Change;
import io.github.ndarrayspark.format.internal.scan.ReadTime;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Attachments;
import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.write.LocalWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The golden array of the feature {@code wasmEncodings}. No Java code here can decode its tile. */
class WasmGoldenTest {
  @Test
  void theArrayDecodesItself() throws IOException {
    byte[] rice =
        Files.readAllBytes(Path.of(System.getProperty("project.root"), "examples/wasm/rice.wasm"));
    List<List<Object>> rows =
        IntStream.range(0, 300)
            .mapToObj(i -> Arrays.<Object>asList(i % 50 == 7 ? null : i * (i - 200)))
            .toList();
    GoldenArray array =
        new GoldenArray(
            "wasm_encodings",
            ArraySchema.table(List.of(Field.of("v", DType.INT32)), List.of()),
            fresh -> {
              Change attach =
                  Change.of("ALTER")
                      .alter(schema -> Attachments.attach(schema, "v", "rice.wasm", rice));
              fresh.at(2000).commit(fresh.stored().latest(), attach);
              LocalWriter.append(fresh.at(3000), fresh.cells(rows));
            });

    assertThat(array.read(ReadTime.LATEST))
        .isEqualTo(rows.stream().map(GoldenArray::spell).toList());
    assertThat(array.cascades()).containsExactly("wasm");
    assertThat(array.stored().latest().features().readers()).containsExactly("wasmEncodings");
  }
}
