package io.github.ndarrayspark.format.internal.log;

import io.github.ndarrayspark.format.ArrayException;
import java.nio.ByteBuffer;
import java.util.UUID;
import java.util.zip.CRC32C;

/** The start of every file in the log. Its layout is the same in all format versions. */
record Header(Kind kind, UUID arrayId, long version, UUID commitId) {
  static final int FORMAT = 1;
  static final int SIZE = 56;

  private static final int MAGIC = 0x4e44414c; // "NDAL"
  private static final int CHECKED = SIZE - Integer.BYTES;

  enum Kind {
    ENTRY(1),
    STUB(2),
    CHECKPOINT(3),
    POINTER(4);

    private final int code;

    Kind(int code) {
      this.code = code;
    }
  }

  static Header of(Kind kind, Snapshot snapshot) {
    return new Header(kind, snapshot.id(), snapshot.version(), snapshot.commitId());
  }

  byte[] encode() {
    ByteBuffer out = ByteBuffer.allocate(SIZE).putInt(MAGIC).putInt(FORMAT).putInt(kind.code);
    out.putLong(arrayId.getMostSignificantBits()).putLong(arrayId.getLeastSignificantBits());
    out.putLong(version);
    out.putLong(commitId.getMostSignificantBits()).putLong(commitId.getLeastSignificantBits());
    return out.putInt(checksum(out.array(), CHECKED)).array();
  }

  static Header decode(String file, byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    if (bytes.length < SIZE
        || in.getInt() != MAGIC
        || in.getInt(CHECKED) != checksum(bytes, CHECKED)) {
      throw ArrayException.corruptFile(file, "its header is cut short or fails its checksum", null);
    }
    int format = in.getInt();
    if (format > FORMAT) {
      throw new ArrayException(
          ArrayException.Code.NEWER_FORMAT,
          "File %s has format version %d, but this release reads up to version %d. Upgrade the jar."
              .formatted(file, format, FORMAT));
    }
    int code = in.getInt();
    for (Kind kind : Kind.values()) {
      if (kind.code == code && format == FORMAT) {
        return new Header(kind, uuid(in), in.getLong(), uuid(in));
      }
    }
    throw ArrayException.corruptFile(file, "it is of no known kind", null);
  }

  /** The CRC-32C of the first bytes. */
  static int checksum(byte[] bytes, int length) {
    CRC32C crc = new CRC32C();
    crc.update(bytes, 0, length);
    return (int) crc.getValue();
  }

  private static UUID uuid(ByteBuffer in) {
    return new UUID(in.getLong(), in.getLong());
  }
}
