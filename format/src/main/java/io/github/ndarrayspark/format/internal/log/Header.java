package io.github.ndarrayspark.format.internal.log;

import io.github.ndarrayspark.format.ArrayException;
import java.nio.ByteBuffer;
import java.util.UUID;
import java.util.zip.CRC32C;

/** The start of every file in the log. Its layout is the same in all format versions. */
record Header(int format, Kind kind, UUID arrayId, long version, UUID commitId) {
  /** The format of an array without features. */
  static final int PLAIN = 1;

  /** The format in which a body starts with the array's {@link Features}. */
  static final int WITH_FEATURES = 2;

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
    return new Header(
        formatFor(snapshot.features()),
        kind,
        snapshot.id(),
        snapshot.version(),
        snapshot.commitId());
  }

  static int formatFor(Features features) {
    return features.isEmpty() ? PLAIN : WITH_FEATURES;
  }

  byte[] encode() {
    ByteBuffer out = ByteBuffer.allocate(SIZE).putInt(MAGIC).putInt(format).putInt(kind.code);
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
    if (format > WITH_FEATURES) {
      throw new ArrayException(
          ArrayException.Code.NEWER_FORMAT,
          ("File %s was written by a newer release: it has format version %d, and this one reads up"
                  + " to version %d. Upgrade the jar.")
              .formatted(file, format, WITH_FEATURES));
    }
    int code = in.getInt();
    for (Kind kind : Kind.values()) {
      if (kind.code == code && format >= PLAIN) {
        return new Header(format, kind, uuid(in), in.getLong(), uuid(in));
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
