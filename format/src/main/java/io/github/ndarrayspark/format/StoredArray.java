package io.github.ndarrayspark.format;

import io.github.ndarrayspark.format.internal.arrow.ArrowTypes;
import io.github.ndarrayspark.format.internal.filter.Filter;
import io.github.ndarrayspark.format.internal.io.Storage;
import io.github.ndarrayspark.format.internal.log.ArrayLog;
import io.github.ndarrayspark.format.internal.log.Snapshot;
import io.github.ndarrayspark.format.internal.scan.Query;
import io.github.ndarrayspark.format.internal.scan.ReadTime;
import io.github.ndarrayspark.format.internal.schema.Dimension;
import io.github.ndarrayspark.format.internal.schema.Field;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.arrow.vector.types.pojo.Schema;
import org.apache.hadoop.conf.Configuration;

/**
 * An array as it stood when it was opened, read without Spark. Threads may share it, and it holds
 * nothing that needs closing. Failures are {@link ArrayException}s.
 */
public final class StoredArray {
  private final Storage storage;
  private final Snapshot snapshot;

  private StoredArray(Storage storage, Snapshot snapshot) {
    this.storage = storage;
    this.snapshot = snapshot;
  }

  /** Opens the array in a folder, given as a path or a URI. */
  public static StoredArray open(String location) {
    return open(location, new Configuration());
  }

  /** Opens an array with Hadoop settings, such as the endpoint and credentials of a store. */
  public static StoredArray open(String location, Configuration configuration) {
    Storage storage = Storage.at(location, configuration);
    Snapshot snapshot = ArrayLog.at(storage).latest();
    if (snapshot.isDropped()) {
      throw new ArrayException(
          ArrayException.Code.NOT_FOUND,
          "The array at %s was dropped. Restore it with UNDROP ARRAY.".formatted(location));
    }
    return new StoredArray(storage, snapshot);
  }

  /** The number of the last commit that reads see. Open the array again to see later ones. */
  public long version() {
    return snapshot.version();
  }

  /** The dimensions' names; none for a plain table. */
  public List<String> dimensions() {
    return snapshot.schema().dimensions().stream().map(Dimension::name).toList();
  }

  public List<String> attributes() {
    return snapshot.schema().attributes().stream().map(Field::name).toList();
  }

  /** The dimensions, then the attributes, with the types that they are read as. */
  public Schema schema() {
    return ArrowTypes.schema(snapshot.schema().fields());
  }

  /** All columns of all cells, to be narrowed and read. */
  public Slice slice() {
    List<Integer> columns = IntStream.range(0, snapshot.schema().columnCount()).boxed().toList();
    Query query = new Query(snapshot.schema(), ReadTime.LATEST, Filter.Constant.ALL, columns);
    return new Slice(storage, snapshot, query, 1);
  }
}
