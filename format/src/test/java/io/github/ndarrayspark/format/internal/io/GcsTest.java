package io.github.ndarrayspark.format.internal.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GcsTest extends StorageContract {
  @TempDir Path folder;

  @Override
  protected Storage newStorage() {
    return Storage.at("gs://" + folder + "/array", StandIns.configuration());
  }

  @AfterEach
  void stopWatching() {
    StandIns.watcher = StandIns.NOBODY;
  }

  @Test
  void aCreateThatIsOvertakenBeforeItClosesLoses() {
    overtake("file");

    assertThat(storage.createIfAbsent("file", new byte[] {1})).isFalse();
    assertThat(storage.read("file", 1, 0, 1)).containsExactly(2);
  }

  @Test
  void aReplacementThatIsOvertakenTriesAgain() {
    overtake("file");

    storage.replace("file", new byte[] {1});

    assertThat(storage.read("file", 1, 0, 1)).containsExactly(1);
  }

  @Test
  void anInterruptPublishesNoHalfFile() {
    Thread.currentThread().interrupt();
    boolean created = storage.createIfAbsent("file", new byte[10]);

    assertThat(Thread.interrupted()).isTrue();
    assertThat(created).isTrue();
    assertThat(storage.list("")).extracting(StoredFile::size).containsExactly(10L);
  }

  private void overtake(String path) {
    StandIns.watcher =
        (step, file) -> {
          stopWatching();
          storage.createIfAbsent(path, new byte[] {2});
        };
  }
}
