package io.github.ndarrayspark.integration.store;

import io.github.ndarrayspark.format.internal.io.Storage;
import io.github.ndarrayspark.format.internal.io.StorageContract;
import org.junit.jupiter.api.Tag;

@Tag("slow")
class HdfsStorageTest extends StorageContract {
  @Override
  protected Storage newStorage() {
    return new Place(Hdfs.newFolder(), 0).storage("array");
  }
}
