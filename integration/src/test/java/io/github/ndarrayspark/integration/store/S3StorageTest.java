package io.github.ndarrayspark.integration.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ndarrayspark.format.internal.io.Storage;
import io.github.ndarrayspark.format.internal.io.StorageContract;
import io.github.ndarrayspark.integration.s3.FaultProxy;
import org.junit.jupiter.api.Test;

class S3StorageTest extends StorageContract {
  @Override
  protected Storage newStorage() {
    S3.proxy().reset();
    return S3.newStorage();
  }

  @Test
  void aRangeTakesOneGetOfJustItsBytes() {
    storage.replace("data/file.parquet", new byte[1 << 20]);
    S3.proxy().reset();

    storage.read("data/file.parquet", 1 << 20, 1000, 500);

    assertThat(S3.proxy().requests()).extracting(FaultProxy.Request::method).containsExactly("GET");
    assertThat(S3.proxy().bytesServed()).isEqualTo(500);
  }
}
