package io.github.ndarrayspark.integration.fault;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ndarrayspark.format.internal.io.Storage;
import io.github.ndarrayspark.format.internal.io.StoredFile;
import io.github.ndarrayspark.format.internal.io.WatchedStorage;
import io.github.ndarrayspark.format.internal.log.Logs;
import io.github.ndarrayspark.format.internal.write.ArraySettings;
import java.io.ByteArrayOutputStream;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** An array's life through write, commit, checkpoint, compaction and purge, cut short anywhere. */
final class Script {
  private static final long ERASED = 666;

  private Script() {}

  /** Runs it all, reporting each operation that returns. */
  static void run(Storage storage, Consumer<String> acknowledged) {
    Ledger ledger = Ledger.cold(storage);
    ledger.create(Map.of(ArraySettings.AUDIT_RETAIN_MS, "0"));
    acknowledged.accept("create");
    ledger.append(ERASED);
    acknowledged.accept("append-erased");
    ledger.log.checkpoint();
    ledger.truncate();
    acknowledged.accept("truncate");
    ledger.append(1);
    acknowledged.accept("append-1");
    ledger.append(2);
    acknowledged.accept("append-2");
    ledger.compact();
    acknowledged.accept("compact");
  }

  /** Calls back before each step that changes the store, and in the middle of each data file. */
  static Storage beforeEachStep(Storage storage, Consumer<String> step) {
    return new WatchedStorage(
        storage,
        (request, proceed) -> {
          if (request.startsWith("create ")) {
            step.accept(request);
            return interrupted((OutputStream) proceed.get(), () -> step.accept("write on"));
          } else if (!request.startsWith("read") && !request.startsWith("list")) {
            step.accept(request);
          }
          return proceed.get();
        });
  }

  /** The acknowledged operations hold, at most one more has landed, and others can carry on. */
  static void checkAfter(Storage storage, List<String> acknowledged) {
    Ledger ledger = Ledger.cold(storage);
    if (acknowledged.isEmpty() && ledger.log.find().isEmpty()) {
      ledger.create(Map.of(ArraySettings.AUDIT_RETAIN_MS, "0"));
    }
    List<Set<Long>> states =
        List.of(
            Set.of(),
            Set.of(),
            Set.of(ERASED),
            Set.of(),
            Set.of(1L),
            Set.of(1L, 2L),
            Set.of(1L, 2L),
            Set.of(1L, 2L));
    Set<Long> found = ledger.batches();
    assertThat(found)
        .as("after %s", acknowledged)
        .isIn(states.subList(acknowledged.size(), acknowledged.size() + 2));

    ledger.append(3);
    ledger.compact();
    ledger.checkVacuumLeavesOnlyNamedFiles();

    assertThat(Ledger.cold(storage).batches())
        .hasSize(found.size() + 1)
        .contains(3L)
        .containsAll(found);
    if (acknowledged.contains("truncate")) {
      checkErased(storage, "");
    }
  }

  private static void checkErased(Storage storage, String folder) {
    for (StoredFile file : storage.list(folder)) {
      if (file.isFolder()) {
        checkErased(storage, file.path());
      } else {
        byte[] bytes = storage.read(file.path(), file.size(), 0, (int) file.size());
        String text =
            file.path().startsWith("_log")
                ? Logs.plainText(bytes)
                : new String(bytes, StandardCharsets.ISO_8859_1);
        assertThat(text.contains(Ledger.marker(ERASED)))
            .as("erased value in %s", file.path())
            .isFalse();
      }
    }
  }

  /** Holds back the second half of a file until the callback has returned. */
  private static OutputStream interrupted(OutputStream file, Runnable halfway) {
    ByteArrayOutputStream content = new ByteArrayOutputStream();
    return new FilterOutputStream(content) {
      @Override
      public void close() throws IOException {
        try (file) {
          byte[] bytes = content.toByteArray();
          file.write(bytes, 0, bytes.length / 2);
          file.flush();
          halfway.run();
          file.write(bytes, bytes.length / 2, bytes.length - bytes.length / 2);
        }
      }
    };
  }
}
