package io.github.ndarrayspark.interchange.internal.cells;

import io.github.ndarrayspark.interchange.internal.base.Hyperslab;
import io.github.ndarrayspark.interchange.internal.base.SourceErrors;
import io.github.ndarrayspark.interchange.internal.grid.PlainVariable;
import io.github.ndarrayspark.interchange.internal.grid.RegionReader;
import io.github.ndarrayspark.interchange.internal.hdf5.Hdf5Object;
import java.io.Serializable;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;

/**
 * A sparse matrix whose entries are grouped along one axis: CSR or CSC.
 *
 * @param major the axis whose positions each have a run of entries
 * @param starts where each run starts, and the last one stops
 * @param places each entry's position on the other axis
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record CompressedMatrix(
    String file,
    int major,
    long[] shape,
    PlainVariable starts,
    PlainVariable places,
    PlainVariable values)
    implements Serializable {
  static CompressedMatrix of(Datasets datasets, Hdf5Object group, int major, long[] shape) {
    PlainVariable starts = datasets.integers(datasets.get(group, "indptr"));
    PlainVariable places = datasets.integers(datasets.get(group, "indices"));
    PlainVariable values = datasets.series(datasets.get(group, "data"));
    if (starts.length() != shape[major] + 1 || places.length() != values.length()) {
      throw datasets.damaged(
          "the lists in `%s` do not suit a matrix of %d by %d"
              .formatted(group.path(), shape[0], shape[1]));
    }
    return new CompressedMatrix("" + datasets.file().path(), major, shape, starts, places, values);
  }

  /** Some values of a list of positions. */
  static long[] positions(PlainVariable list, RegionReader reader, long start, long stop) {
    byte[] stored = (byte[]) reader.read(Hyperslab.whole(stop).with(0, start, stop));
    return list.storage().element().integers(stored, (int) (stop - start));
  }

  long[] readStarts(Configuration conf) {
    SourceErrors.checkFits(file, "the index of a matrix", (double) starts.length() * Long.BYTES);
    try (RegionReader reader = starts.open(conf)) {
      long[] all = positions(starts, reader, 0, starts.length());
      if (all[0] != 0
          || all[all.length - 1] > values.length()
          || IntStream.range(1, all.length).anyMatch(i -> all[i] < all[i - 1])) {
        throw SourceErrors.damaged(file, "its indptr does not rise from 0 to the count of entries");
      }
      return all;
    }
  }
}
