package io.github.ndarrayspark.integration.fault;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.io.MemoryStorage;
import io.github.ndarrayspark.format.internal.io.Storage;
import io.github.ndarrayspark.format.internal.log.Change;
import io.github.ndarrayspark.format.internal.log.Vacuum;
import io.github.ndarrayspark.format.internal.tile.Cells;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Vectors;
import io.github.ndarrayspark.format.internal.write.LocalWriter;
import io.github.ndarrayspark.integration.store.Jvm;
import io.github.ndarrayspark.integration.store.Place;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class FullDiskTest {
  @Test
  void aDiskThatFillsAtAnyStepLosesNothing() {
    for (int step = 0; ; step++) {
      Storage storage = new MemoryStorage();
      AtomicInteger room = new AtomicInteger(step);
      Storage filling =
          Script.beforeEachStep(
              storage,
              request -> {
                if (!request.startsWith("delete") && room.getAndDecrement() <= 0) {
                  throw new ArrayException(ArrayException.Code.STORAGE_FAILURE, "No space left");
                }
              });
      List<String> acknowledged = new ArrayList<>();
      try {
        Script.run(filling, acknowledged::add);
        assertThat(step).isGreaterThan(20);
        return;
      } catch (ArrayException e) {
        assertThat(e).hasMessageContaining("No space left");
      }
      Script.checkAfter(storage, acknowledged);
    }
  }

  /** A limit on the size of files makes the kernel itself fail a write half way. */
  @Test
  @Tag("slow")
  @EnabledOnOs(OS.LINUX)
  void writesThatTheKernelCutsShortAreNamedAndLeaveNothing(@TempDir Path folder) throws Exception {
    Ledger ledger = Ledger.cold(new Place(folder.toString(), 0).storage("array"));
    ledger.create(Map.of());
    List<String> command =
        new ArrayList<>(List.of("bash", "-c", "ulimit -f 2048 && exec \"$@\"", "-"));
    command.addAll(Jvm.command(Cramped.class.getName(), List.of(folder.toString(), "0")));

    try (Jvm cramped = Jvm.start(new ProcessBuilder(command))) {
      assertThat(cramped.finish())
          .filteredOn(
              line -> line.startsWith("[NDARRAY_STORAGE_FAILURE] Cannot write file:" + folder))
          .satisfiesExactly(
              line -> assertThat(line).contains(".parquet"),
              line -> assertThat(line).contains(".commit"));
    }

    assertThat(ledger.batches()).containsExactly(1L);
    assertThat(ledger.log.storage().list(Vacuum.DATA)).hasSize(2);
    assertThat(Vacuum.of(ledger.log).grace(Duration.ZERO).dryRun()).isEmpty();
  }

  static final class Cramped {
    public static void main(String[] arguments) {
      Ledger ledger = Ledger.cold(Place.from(arguments).storage("array"));
      byte[] noise = new byte[3 << 20];
      new Random(1).nextBytes(noise);
      String large = Base64.getEncoder().encodeToString(noise);
      Cells cell =
          Cells.of(
              List.of(
                  Vectors.repeat(DType.INT64, 0, 1),
                  Vectors.repeat(DType.INT64, 0, 1),
                  Vectors.of(DType.STRING, List.of(large))));
      Change change = Change.of("ALTER").setProperties(Map.of("comment", large));
      for (Runnable write :
          List.<Runnable>of(
              () -> LocalWriter.append(ledger.log, cell),
              () -> ledger.log.commit(ledger.log.latest(), change))) {
        try {
          write.run();
        } catch (ArrayException e) {
          System.out.println(e.getMessage());
        }
      }
      ledger.append(1);
    }

    private Cramped() {}
  }
}
