package io.github.ndarrayspark.interchange.internal.codec;

import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.interchange.internal.base.SourceErrors;
import java.io.IOException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/** One step in turning a stored chunk back into its bytes. */
@FunctionalInterface
public interface ByteCodec extends Serializable {
  /**
   * Undoes the step.
   *
   * @param expected about how long the result is, or -1 where that is unknown
   * @throws IOException if the input is damaged, or expands to far more than expected
   */
  byte[] decode(byte[] input, int expected) throws IOException;

  /** How many bytes the step makes of that many, if it does not compress them. */
  default int storedSize(int expected) {
    return expected;
  }

  /** Undoes steps that were applied in the given order, naming the file if one fails. */
  static byte[] decodeAll(List<ByteCodec> steps, byte[] input, int expected, Object file) {
    byte[] bytes = input;
    try {
      int[] sizes = new int[steps.size()];
      Arrays.setAll(
          sizes, step -> step == 0 ? expected : steps.get(step - 1).storedSize(sizes[step - 1]));
      for (int step = steps.size() - 1; step >= 0; step--) {
        bytes = steps.get(step).decode(bytes, sizes[step]);
      }
    } catch (UnsupportedOperationException e) {
      throw SourceErrors.unsupportedCodec(file, e.getMessage());
    } catch (IOException | RuntimeException e) {
      throw ArrayException.corruptFile(
          file.toString(), "a chunk cannot be decoded (" + e.getMessage() + ")", e);
    }
    if (expected >= 0 && bytes.length != expected) {
      throw SourceErrors.damaged(
          file, "a chunk has %d bytes instead of %d".formatted(bytes.length, expected));
    }
    return bytes;
  }
}
