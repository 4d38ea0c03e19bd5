package io.github.ndarrayspark.format.internal.log;

import static io.github.ndarrayspark.format.internal.log.Logs.append;
import static io.github.ndarrayspark.format.internal.log.Logs.names;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ndarrayspark.format.internal.io.MemoryStorage;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class LogDamageTest {
  private final MemoryStorage storage = new MemoryStorage();
  private final ArrayLog log = ArrayLog.unshared(storage);

  @BeforeEach
  void write() {
    Snapshot base = log.commit(Logs.create(log), append("a"));
    log.checkpoint();
    log.commit(base, append("b"));
  }

  @Test
  void anyFlippedByteOrTruncationNamesTheFile() {
    for (String path :
        List.of(Segment.checkpointPath(1), Segment.entryPath(1), Segment.entryPath(2))) {
      byte[] good = storage.bytes(path);
      for (int i = 0; i < good.length; i++) {
        byte[] flipped = good.clone();
        flipped[i] ^= (byte) (1 << (i % 8));
        for (byte[] bad : List.of(flipped, Arrays.copyOf(good, i))) {
          storage.replace(path, bad);
          assertThatThrownBy(() -> ArrayLog.unshared(storage).history())
              .hasMessageContainingAll("CORRUPT_FILE", storage.resolve(path));
        }
      }
      storage.replace(path, good);
    }
  }

  @Test
  void aMissingCheckpointIsNamed() {
    storage.delete(Segment.checkpointPath(1));

    assertThatThrownBy(() -> ArrayLog.unshared(storage).latest())
        .hasMessageContaining(Segment.checkpointPath(1));
  }

  @Test
  void anEntryUnderAnotherNumberIsRefused() {
    storage.replace(Segment.entryPath(3), storage.bytes(Segment.entryPath(2)));

    assertThatThrownBy(log::latest).hasMessageContainingAll("CORRUPT_FILE", Segment.entryPath(3));
  }

  @Test
  void aWrongPointerCostsOnlyTime() {
    Snapshot base = log.latest();
    for (int i = 0; i < 200; i++) {
      log.commit(base, Change.of("ALTER"));
    }
    byte[] ahead = new Header(1, Header.Kind.POINTER, base.id(), 900, base.id()).encode();

    for (byte[] pointer : List.of(new byte[3], new byte[Header.SIZE], ahead)) {
      storage.replace(LogFiles.LATEST, pointer);
      assertThat(ArrayLog.unshared(storage).latest().version()).isEqualTo(202);
    }
    assertThat(names(log.latest())).containsExactly("a", "b");
  }

  @Test
  void aNewerFormatIsRefusedByName() {
    byte[] bytes = storage.bytes(Segment.entryPath(2));
    ByteBuffer.wrap(bytes).putInt(4, 3).putInt(52, Header.checksum(bytes, 52));
    storage.replace(Segment.entryPath(2), bytes);

    assertThatThrownBy(log::latest)
        .hasMessageContainingAll("NEWER_FORMAT", "format version 3", Segment.entryPath(2));
    assertThatThrownBy(() -> Vacuum.of(log).destroy()).hasMessageContaining("NEWER_FORMAT");
  }

  @Test
  void aPathThatLeavesTheFolderIsDamage() {
    Snapshot real = log.latest();
    Change change = Change.of("WRITE");
    Rebase checked = new Rebase("", real, change);
    change.add(List.of(Logs.file("../../outside")));
    Delta delta = checked.onto(real, 0);
    storage.replace(Segment.entryPath(3), log.head().next(delta, Features.NONE).encode());

    assertThatThrownBy(log::latest).hasMessageContainingAll("CORRUPT_FILE", "leads out");
  }
}
