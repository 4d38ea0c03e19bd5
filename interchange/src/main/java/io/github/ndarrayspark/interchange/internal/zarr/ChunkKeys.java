package io.github.ndarrayspark.interchange.internal.zarr;

import io.github.ndarrayspark.interchange.internal.base.SourceErrors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.StringJoiner;

/** How a chunk's place in the grid is spelled as a file name, such as {@code c/1/2}. */
record ChunkKeys(String prefix, String separator) implements Serializable {
  ChunkKeys {
    if (!separator.equals(".") && !separator.equals("/")) {
      throw SourceErrors.unsupported(
          "a Zarr array", "the separator '" + separator + "'", "Write it with '.' or '/'.");
    }
  }

  String of(long[] index) {
    StringJoiner key = new StringJoiner(separator).setEmptyValue("0");
    if (!prefix.isEmpty()) {
      key.add(prefix);
    }
    Arrays.stream(index).forEach(step -> key.add(Long.toString(step)));
    return key.toString();
  }
}
