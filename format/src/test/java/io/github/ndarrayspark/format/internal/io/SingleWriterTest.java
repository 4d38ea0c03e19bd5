package io.github.ndarrayspark.format.internal.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ndarrayspark.format.internal.log.ArrayLog;
import io.github.ndarrayspark.format.internal.log.Logs;
import io.github.ndarrayspark.format.internal.log.Snapshot;
import java.net.URI;
import java.nio.file.Path;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SingleWriterTest extends StorageContract {
  @TempDir Path folder;

  /** Local disk under a scheme that nothing is known about. */
  public static final class UnknownFileSystem extends RawLocalFileSystem {
    @Override
    public URI getUri() {
      return URI.create("unknown:///");
    }
  }

  @Override
  protected Storage newStorage() {
    return storage(true);
  }

  @Test
  void readsButRefusesToCommitUntilASingleWriterIsDeclared() {
    Snapshot base = Logs.create(ArrayLog.unshared(storage));
    ArrayLog undeclared = ArrayLog.unshared(storage(false));

    assertThatThrownBy(() -> undeclared.commit(base, Logs.append("a")))
        .hasMessageContainingAll("UNSUPPORTED", "spark.ndarray.singleWriter=true");
    assertThat(undeclared.latest().version()).isZero();
  }

  private Storage storage(boolean declared) {
    Configuration configuration = new Configuration(false);
    configuration.set("fs.unknown.impl", UnknownFileSystem.class.getName());
    configuration.setBoolean(Storage.SINGLE_WRITER, declared);
    return Storage.at("unknown://" + folder + "/array", configuration);
  }
}
