package io.github.ndarrayspark.integration.fault;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.file.TileFiles;
import io.github.ndarrayspark.format.internal.io.MemoryStorage;
import io.github.ndarrayspark.format.internal.log.Vacuum;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class DamagedFileTest {
  /** Falls inside every number of four bytes or more. */
  private static final int STRIDE = 3;

  /** Some bytes are never read, such as Parquet's leading magic; then the answer must be right. */
  @Test
  @Timeout(120)
  void anyFlippedByteOrTruncationIsNamedOrHarmless() {
    MemoryStorage storage = new MemoryStorage();
    Ledger ledger = Ledger.cold(storage);
    ledger.create(Map.of());
    ledger.append(1);
    ledger.append(2);
    ledger.compact();
    ledger.log.checkpoint();
    ledger.append(3);
    Vacuum.of(ledger.log).supersededFor(Duration.ZERO).run();

    for (String path : storage.paths()) {
      byte[] good = storage.bytes(path);
      int unnoticed = 0;
      for (int i = good.length - 1; i >= 0; i -= STRIDE) {
        byte[] flipped = good.clone();
        flipped[i] ^= (byte) (1 << (i % 8));
        unnoticed += isNoticed(storage, path, flipped) ? 0 : 1;
        if (i % 16 == 0 || i == good.length - 1) {
          unnoticed += isNoticed(storage, path, Arrays.copyOf(good, i)) ? 0 : 1;
        }
      }
      storage.replace(path, good);
      if (path.startsWith("data/")) {
        assertThat(unnoticed).as("unread bytes in %s", path).isLessThan(good.length / STRIDE / 4);
      }
    }
  }

  private static boolean isNoticed(MemoryStorage storage, String path, byte[] damaged) {
    storage.replace(path, damaged);
    TileFiles.clearCache();
    try {
      assertThat(Ledger.cold(storage).batches()).containsExactly(1L, 2L, 3L);
      return false;
    } catch (ArrayException e) {
      assertThat(e.getMessage()).contains("CORRUPT_FILE", storage.resolve(path));
      return true;
    }
  }
}
