package io.github.ndarrayspark.format.internal.encoding;

import io.github.ndarrayspark.format.internal.type.DType;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.ServiceLoader;

/** Reads a tree of nodes, and refuses any whose decoding would take unreasonable memory or time. */
public final class NodeReader {
  private static final int MAX_DEPTH = 128;

  /** All nodes together hold at most this many values for each one that the tree stands for. */
  private static final int MAX_FAN_OUT = 64;

  private static final Encoding[] ENCODINGS = load();

  private final byte[] bytes;
  private final int end;
  private final Loader loader;
  private int position;
  private int loadedTo;
  private int depth;
  private int volume;
  private long valuesLeft;

  public NodeReader(byte[] bytes, int offset, int size) {
    this(bytes, offset, size, Loader.NONE);
  }

  public NodeReader(byte[] bytes, int offset, int size, Loader loader) {
    this.loader = loader;
    this.bytes = bytes;
    this.position = offset;
    this.end = offset + size;
  }

  public static List<Encoding> encodings() {
    return Arrays.stream(ENCODINGS).filter(Objects::nonNull).toList();
  }

  /** Throws unless a rule of the format holds. */
  public static void check(boolean holds, String problem) {
    if (!holds) {
      throw new MalformedDataException(problem);
    }
  }

  /** The array that {@link #skip} gives offsets into. */
  public byte[] bytes() {
    return bytes;
  }

  /** A bound on the list items and string bytes in the whole tree. */
  public int volume() {
    return volume;
  }

  /** Steps over a buffer and returns where it starts. */
  public int skip(long size) {
    int start = defer(size);
    load(start, position);
    return start;
  }

  /** What must be asked for a range of a deferred buffer before it is read. */
  public Loader loader() {
    return loader;
  }

  private void load(int from, int to) {
    if (to > loadedTo) {
      loadedTo = loader.load(from, to);
    }
  }

  /** As {@link #skip}, for a buffer of which a slice needs only a part. */
  public int defer(long size) {
    check(size >= 0 && size <= remaining(), "encoded values end early");
    int start = position;
    position += (int) size;
    return start;
  }

  public long varint() {
    return Varints.read(() -> bytes[skip(1)]);
  }

  public long signed() {
    return Varints.unzigzag(varint());
  }

  /** A varint that must lie between two inclusive bounds. */
  public int count(String what, int min, int max) {
    long count = varint();
    if (count < min || count > max) {
      throw new MalformedDataException(
          "%s is %d, outside %d to %d".formatted(what, count, min, max));
    }
    return (int) count;
  }

  /** The next node, which holds no nulls. */
  public EncodedArray child(DType type, int length) {
    check(length == 0 || !next(type).holdsNulls(), "nulls are stored where none may be");
    return nullableChild(type, length);
  }

  /** The next node. No values take no bytes. */
  public EncodedArray nullableChild(DType type, int length) {
    if (length == 0) {
      return EncodedArray.empty(type);
    }
    Encoding encoding = next(type);
    position++;
    valuesLeft -= length;
    check(++depth <= MAX_DEPTH && valuesLeft >= 0, "encodings are nested too deeply");
    EncodedArray array = encoding.read(this, type, length);
    depth--;
    return array;
  }

  public EncodedArray root(DType type, int length, int volume) {
    this.volume = volume;
    valuesLeft = MAX_FAN_OUT * ((long) length + volume);
    return nullableChild(type, length);
  }

  public int remaining() {
    return end - position;
  }

  private Encoding next(DType type) {
    check(remaining() > 0, "encoded values end early");
    load(position, position + 1);
    int id = bytes[position] & 0xFF;
    Encoding encoding = ENCODINGS[id];
    if (encoding == null || !encoding.accepts(type.physical())) {
      throw new MalformedDataException("this version has no encoding " + id + " for " + type);
    }
    return encoding;
  }

  private static Encoding[] load() {
    Encoding[] encodings = new Encoding[256];
    for (Encoding encoding : ServiceLoader.load(Encoding.class, Encoding.class.getClassLoader())) {
      Encoding other = encodings[encoding.id()];
      if (other != null) {
        throw new IllegalStateException(
            "%s and %s both claim encoding id %d. Take one off the class path."
                .formatted(other.getClass(), encoding.getClass(), encoding.id()));
      }
      encodings[encoding.id()] = encoding;
    }
    if (encodings[0] == null) {
      throw new IllegalStateException(
          "No encodings are registered. When repackaging this jar, keep META-INF/services.");
    }
    return encodings;
  }
}
