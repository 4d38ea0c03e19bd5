package io.github.ndarrayspark.format.internal.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.ndarrayspark.format.ArrayException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AzureTest extends StorageContract {
  private static final List<String> TEXTS = List.of("the first", "the longer second", "third");

  @TempDir Path folder;

  @Override
  protected Storage newStorage() {
    return Storage.at("abfss://" + folder + "/array", StandIns.configuration());
  }

  @AfterEach
  void stopWatching() {
    StandIns.watcher = StandIns.NOBODY;
  }

  /** The other scheme is of an unknown store whose rename does not overwrite either. */
  @ParameterizedTest
  @ValueSource(strings = {"abfs", "stubborn"})
  void twoReplacementsThatDieAtAnyStepsLeaveAWholeFileUnderItsName(String scheme) {
    Configuration configuration = StandIns.configuration();
    configuration.setBoolean(Storage.SINGLE_WRITER, true);
    int steps = 10;
    for (int run = 0; run < steps * steps; run++) {
      Storage store = Storage.at(scheme + "://" + folder + "/" + run, configuration);
      store.replace("file", TEXTS.get(0).getBytes(UTF_8));

      String second = replace(store, TEXTS.get(1), run / steps);
      assertThat(second).isIn(TEXTS.get(0), TEXTS.get(1));
      assertThat(replace(store, TEXTS.get(2), run % steps)).isIn(second, TEXTS.get(2));

      assertThat(store.createIfAbsent("file", new byte[1])).isFalse();
      assertThat(replace(store, "last", Integer.MAX_VALUE)).isEqualTo("last");
    }
  }

  /** Lets so many steps happen, and returns what a reader then finds. */
  private String replace(Storage store, String text, int steps) {
    AtomicInteger left = new AtomicInteger(steps);
    StandIns.watcher =
        (step, file) -> {
          assertThat(step + " " + file.getName()).isNotEqualTo("delete file");
          if (left.getAndDecrement() <= 0) {
            throw new IOException("died");
          }
        };
    try {
      store.replace("file", text.getBytes(UTF_8));
    } catch (ArrayException e) {
      assertThat(e).hasMessageContainingAll("STORAGE_FAILURE", "died");
    }
    stopWatching();
    long size =
        store.list("").stream()
            .filter(file -> file.name().equals("file"))
            .findFirst()
            .orElseThrow()
            .size();
    return new String(store.read("file", size, 0, (int) size), UTF_8);
  }
}
