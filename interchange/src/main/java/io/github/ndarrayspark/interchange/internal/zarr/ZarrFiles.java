package io.github.ndarrayspark.interchange.internal.zarr;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;

/** The files of a Zarr store, each under a key such as {@code ocean/sst/zarr.json}. */
interface ZarrFiles extends Serializable {
  /** What messages call a key. */
  String name(String key);

  Session open(Configuration conf);

  static String key(String group, String name) {
    return group.isEmpty() ? name : group + "/" + name;
  }

  /** An open store. */
  interface Session extends AutoCloseable {
    Optional<byte[]> read(String key);

    /** Opens a file of which only parts are wanted. */
    Optional<Parts> parts(String key);

    /** The names of the folders in one, in order. */
    List<String> folders(String key);

    /** Says that many of the files below a key may be read, and about how many there are. */
    default void expect(String key, double files) {}

    @Override
    default void close() {}
  }

  /** A file that is read in ranges. */
  interface Parts extends AutoCloseable {
    long length();

    byte[] read(long offset, long count);

    @Override
    default void close() {}
  }
}
