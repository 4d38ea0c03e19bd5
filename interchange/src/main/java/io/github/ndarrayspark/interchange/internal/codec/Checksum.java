package io.github.ndarrayspark.interchange.internal.codec;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Locale;
import java.util.zip.CRC32C;

/** Four-byte checksums that trail a chunk. Decoding verifies and removes them. */
public enum Checksum implements ByteCodec {
  CRC32C,
  FLETCHER32;

  @Override
  public byte[] decode(byte[] input, int expected) throws IOException {
    int length = input.length - Integer.BYTES;
    int stored = ByteBuffer.wrap(input).order(ByteOrder.LITTLE_ENDIAN).getInt(length);
    if (stored != (this == CRC32C ? crc32c(input, length) : fletcher32(input, length))) {
      throw new IOException("its " + name().toLowerCase(Locale.ROOT) + " checksum is wrong");
    }
    return Arrays.copyOf(input, length);
  }

  private static int crc32c(byte[] bytes, int length) {
    var crc = new java.util.zip.CRC32C();
    crc.update(bytes, 0, length);
    return (int) crc.getValue();
  }

  /** HDF5's form: big-endian words, with carries folded back in. */
  private static int fletcher32(byte[] bytes, int length) {
    int low = 0;
    int high = 0;
    for (int i = 0; i < length; i += 2) {
      low += (bytes[i] & 0xff) << 8 | (i + 1 < length ? bytes[i + 1] & 0xff : 0);
      low = (low & 0xffff) + (low >>> 16);
      high += low;
      high = (high & 0xffff) + (high >>> 16);
    }
    return high << 16 | low;
  }
}
