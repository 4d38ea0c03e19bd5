package io.github.ndarrayspark.connector.internal.maintain;

import io.github.ndarrayspark.connector.internal.access.ArrayRef;
import io.github.ndarrayspark.connector.internal.write.SparkRewriter;
import io.github.ndarrayspark.format.internal.io.StoredFile;
import io.github.ndarrayspark.format.internal.log.Vacuum;
import io.github.ndarrayspark.format.internal.write.ArraySettings;
import io.github.ndarrayspark.format.internal.write.Compactor;
import java.time.Duration;
import java.util.List;

/** The upkeep that users ask for. */
public final class Maintenance {
  private Maintenance() {}

  /** Writes a checkpoint. Cells need no flushing, since a write is durable when it returns. */
  public static void flush(ArrayRef array) {
    array.log().checkpoint();
  }

  public static void compact(ArrayRef array) {
    new Compactor(array.log(), new SparkRewriter(array)).compact();
  }

  /**
   * Deletes rewritten files and those that no commit names, once old enough, and lists them.
   *
   * @param grace null for the array's own
   */
  public static List<StoredFile> vacuum(ArrayRef array, boolean dryRun, Duration grace) {
    ArraySettings settings = ArraySettings.of(array.log().latest().properties());
    Vacuum vacuum =
        Vacuum.of(array.log())
            .grace(grace == null ? settings.grace() : grace)
            .supersededFor(grace == null ? settings.readerGrace() : grace);
    return dryRun ? vacuum.dryRun() : vacuum.run();
  }
}
