package io.github.ndarrayspark.format.internal.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.FileSystemException;
import java.nio.file.Path;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A disk such as FAT, or a mounted bucket. */
class NoHardLinksTest extends StorageContract {
  @TempDir Path folder;

  @Override
  protected Storage newStorage() {
    return storage(true, "Operation not permitted");
  }

  @ParameterizedTest
  @CsvSource({
    "Operation not permitted, UNSUPPORTED, spark.ndarray.singleWriter=true",
    "Operation not supported, UNSUPPORTED, no hard links",
    "No space left on device, STORAGE_FAILURE, No space"
  })
  void withoutASingleWriterTheCauseIsNamed(String reason, String condition, String words) {
    assertThatThrownBy(() -> storage(false, reason).createIfAbsent("file", new byte[1]))
        .hasMessageContainingAll(condition, words);
    assertThat(storage.list("")).isEmpty();
  }

  private Storage storage(boolean declared, String reason) {
    Configuration configuration = new Configuration(false);
    configuration.setBoolean(Storage.SINGLE_WRITER, declared);
    return new LocalStorage(
        folder.resolve("array"),
        configuration,
        (name, existing) -> {
          throw new FileSystemException(name.toString(), existing.toString(), reason);
        });
  }
}
