package io.github.ndarrayspark.format.internal.log;

import static io.github.ndarrayspark.format.internal.log.Logs.append;
import static io.github.ndarrayspark.format.internal.log.Logs.names;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.ndarrayspark.format.internal.io.Storage;
import java.nio.file.Path;
import java.util.stream.LongStream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ArrayLogTest {
  @TempDir Path folder;
  private Storage storage;
  private ArrayLog log;

  @BeforeEach
  void open() {
    storage = Storage.at(folder.toString(), new Configuration(false));
    log = ArrayLog.at(storage);
  }

  @Test
  void longHistoryReadsTheSameFromCold() {
    Snapshot base = Logs.create(log);
    for (int i = 0; i < 230; i++) {
      log.commit(base, append("f" + i));
    }

    ArrayLog cold = ArrayLog.unshared(storage);
    assertThat(names(cold.latest())).hasSize(230).isEqualTo(names(log.latest()));
    assertThat(cold.history())
        .extracting(Commit::version)
        .isEqualTo(LongStream.range(0, 231).boxed().toList());
    assertThat(cold.read(7).added()).extracting(DataFile::path).containsExactly("data/f6");
  }
}
