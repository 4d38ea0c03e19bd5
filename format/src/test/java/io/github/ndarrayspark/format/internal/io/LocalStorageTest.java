package io.github.ndarrayspark.format.internal.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LocalStorageTest extends StorageContract {
  @TempDir Path folder;

  @Override
  protected Storage newStorage() {
    return Storage.at(folder.resolve("an array").toString(), new Configuration(false));
  }

  @Test
  void anInterruptFailsNoCommitOrReadAndIsKept() {
    Thread.currentThread().interrupt();
    try {
      assertThat(storage.createIfAbsent("a/file", new byte[] {7})).isTrue();
      assertThat(storage.read("a/file", 1, 0, 1)).containsExactly(7);
    } finally {
      assertThat(Thread.interrupted()).isTrue();
    }
  }

  @Test
  void everySpellingOfAFolderIsOneLocation() {
    for (String name :
        List.of(folder + "/a", "file:" + folder + "/a/", "file://" + folder + "/b/../a")) {
      assertThat(Storage.at(name, new Configuration(false)).location())
          .isEqualTo("file:" + folder + "/a");
    }
  }

  @Test
  void credentialsInALocationAreRefusedUnshown() {
    for (String name : List.of("s3a://key:hunter2@bucket/a", "s3a://key:hunter2/x@bucket/a")) {
      assertThatThrownBy(() -> Storage.at(name, new Configuration(false)))
          .hasMessageContaining("must not hold credentials")
          .hasMessageNotContaining("hunter2")
          .hasNoCause();
    }
  }

  @Test
  void deletingAFolderDoesNotFollowLinks() throws IOException {
    Path outside =
        Files.writeString(Files.createDirectory(folder.resolve("outside")).resolve("kept"), "");
    storage.replace("data/file", new byte[1]);
    Files.createSymbolicLink(folder.resolve("an array/data/link"), outside.getParent());

    storage.deleteFolder("data");

    assertThat(outside).exists();
    assertThat(storage.list("")).isEmpty();
  }
}
