package io.github.ndarrayspark.format.internal.encoding;

import io.github.ndarrayspark.format.internal.vector.Vector;

/** A test of single values, which an encoding may apply to fewer values than it stands for. */
public interface Match {
  /** A new bitmap of the values that pass. Null never does. */
  long[] mask(Vector values);
}
