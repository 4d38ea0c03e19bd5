package io.github.ndarrayspark.connector.internal.grow;

import io.github.ndarrayspark.connector.internal.access.ArrayRef;
import io.github.ndarrayspark.connector.internal.access.ArrayView;
import io.github.ndarrayspark.connector.internal.access.Caches;
import io.github.ndarrayspark.connector.internal.table.ReadOptions;
import io.github.ndarrayspark.connector.internal.write.SparkRewriter;
import io.github.ndarrayspark.format.internal.log.Change;
import io.github.ndarrayspark.format.internal.log.Commit;
import io.github.ndarrayspark.format.internal.log.Snapshot;
import io.github.ndarrayspark.format.internal.log.Tag;
import io.github.ndarrayspark.format.internal.write.Restorer;

/** Tags and RESTORE. */
public final class Versioning {
  private Versioning() {}

  /** Names a version, given as a number or another tag; null for the latest. */
  public static void tag(ArrayView array, String name, String version, boolean ifNotExists) {
    Snapshot base = array.current();
    if (ifNotExists && base.findTag(name).isPresent()) {
      return;
    }
    Commit commit =
        version == null
            ? array.ref().log().read(base.version())
            : ReadOptions.commitOf(array.ref(), version);
    array
        .ref()
        .log()
        .commit(
            base,
            Change.of("CREATE TAG").tag(new Tag(name, commit.version(), commit.systemTime())));
  }

  public static void dropTag(ArrayView array, String name, boolean ifExists) {
    Snapshot base = array.current();
    if (!ifExists || base.findTag(name).isPresent()) {
      array.ref().log().commit(base, Change.of("DROP TAG").dropTag(name));
    }
  }

  /** Makes the cells those of a system time, in epoch milliseconds. */
  public static void restore(ArrayView array, long time) {
    ArrayRef ref = array.ref();
    Restorer.restore(ref.log(), new SparkRewriter(ref), array.current(), time);
    Caches.refresh(ref);
  }
}
