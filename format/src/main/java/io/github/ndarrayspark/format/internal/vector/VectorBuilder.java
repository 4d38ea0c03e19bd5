package io.github.ndarrayspark.format.internal.vector;

import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.type.Physical;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;

/** Collects values of one type into a vector. Call only the add method of its physical type. */
public final class VectorBuilder {
  private final DType type;
  private final Physical physical;
  private final VectorBuilder elements;
  private final List<VectorBuilder> members;
  private int capacity;
  private int length;

  /** INT values, or the offsets of BYTES and LIST. */
  private int[] ints;

  /** LONG values, or the bits of BOOL. */
  private long[] longs;

  private float[] floats;
  private double[] doubles;
  private byte[] bytes;
  private long[] nulls;

  public VectorBuilder(DType type) {
    this(type, 16);
  }

  public VectorBuilder(DType type, int expectedLength) {
    this.type = type;
    this.physical = type.physical();
    this.capacity = Math.max(1, expectedLength);
    this.elements = physical == Physical.LIST ? new VectorBuilder(type.element()) : null;
    this.members =
        type.members().stream()
            .map(member -> new VectorBuilder(member.type(), expectedLength))
            .toList();
    switch (physical) {
      case BOOL -> longs = Bits.none(capacity);
      case INT -> ints = new int[capacity];
      case LONG -> longs = new long[capacity];
      case FLOAT -> floats = new float[capacity];
      case DOUBLE -> doubles = new double[capacity];
      case BYTES, LIST -> ints = new int[capacity + 1];
      case STRUCT -> {}
    }
    bytes = physical == Physical.BYTES ? new byte[64] : null;
  }

  public int length() {
    return length;
  }

  /** Where the items of the next list go, before {@link #endList}. */
  public VectorBuilder elements() {
    return elements;
  }

  /** Where one field of the next struct goes, before {@link #endStruct}. */
  public VectorBuilder member(int index) {
    return members.get(index);
  }

  public void endStruct() {
    reserve(1);
    length++;
  }

  public void addNull() {
    reserve(1);
    if (physical == Physical.STRUCT) {
      members.forEach(VectorBuilder::addNull);
    }
    if (physical == Physical.BYTES || physical == Physical.LIST) {
      ints[length + 1] = ints[length];
    }
    markNull(length++);
  }

  public void addBool(boolean value) {
    reserve(1);
    longs[length >>> 6] |= (value ? 1L : 0L) << length;
    length++;
  }

  public void addInt(int value) {
    reserve(1);
    ints[length++] = value;
  }

  public void addLong(long value) {
    reserve(1);
    longs[length++] = value;
  }

  public void addFloat(float value) {
    reserve(1);
    floats[length++] = value;
  }

  public void addDouble(double value) {
    reserve(1);
    doubles[length++] = value;
  }

  public void addBytes(byte[] value) {
    reserve(1);
    copyBytes(value, 0, value.length);
    ints[length + 1] = ints[length] + value.length;
    length++;
  }

  public void endList() {
    reserve(1);
    ints[++length] = elements.length;
  }

  /** Adds a value boxed as {@link Vector#get} gives it. A String stands for its UTF-8 bytes. */
  public void add(Object value) {
    if (value == null) {
      addNull();
      return;
    }
    switch (physical) {
      case BOOL -> addBool((Boolean) value);
      case INT -> addInt(((Number) value).intValue());
      case LONG -> addLong(((Number) value).longValue());
      case FLOAT -> addFloat(((Number) value).floatValue());
      case DOUBLE -> addDouble(((Number) value).doubleValue());
      case BYTES ->
          addBytes(
              value instanceof String text
                  ? text.getBytes(StandardCharsets.UTF_8)
                  : (byte[]) value);
      case LIST -> {
        ((List<?>) value).forEach(elements::add);
        endList();
      }
      case STRUCT -> {
        for (int i = 0; i < members.size(); i++) {
          members.get(i).add(((List<?>) value).get(i));
        }
        endStruct();
      }
    }
  }

  /** Adds the values of {@code source} from {@code from} up to but excluding {@code to}. */
  public void addRange(Vector source, int from, int to) {
    int count = to - from;
    reserve(count);
    switch (physical) {
      case BOOL -> Bits.copy(((BoolVector) source).bits(), from, longs, length, count);
      case INT -> System.arraycopy(((IntVector) source).values(), from, ints, length, count);
      case LONG -> System.arraycopy(((LongVector) source).values(), from, longs, length, count);
      case FLOAT -> System.arraycopy(((FloatVector) source).values(), from, floats, length, count);
      case DOUBLE ->
          System.arraycopy(((DoubleVector) source).values(), from, doubles, length, count);
      case BYTES -> {
        int[] offsets = ((BytesVector) source).offsets();
        copyBytes(((BytesVector) source).bytes(), offsets[from], offsets[to] - offsets[from]);
        copyOffsets(offsets, from, count);
      }
      case LIST -> {
        int[] offsets = ((ListVector) source).offsets();
        elements.addRange(((ListVector) source).elements(), offsets[from], offsets[to]);
        copyOffsets(offsets, from, count);
      }
      case STRUCT -> {
        for (int i = 0; i < members.size(); i++) {
          members.get(i).addRange(((StructVector) source).members().get(i), from, to);
        }
      }
    }
    for (int i = 0; source.validity() != null && i < count; i++) {
      if (source.isNull(from + i)) {
        markNull(length + i);
      }
    }
    length += count;
  }

  /** The bytes that the values so far take. */
  public long byteSize() {
    return switch (physical) {
      case BOOL -> length / 8;
      case INT, FLOAT -> 4L * length;
      case LONG, DOUBLE -> 8L * length;
      case BYTES -> 4L * length + ints[length];
      case LIST -> 4L * length + elements.byteSize();
      case STRUCT -> length / 8 + members.stream().mapToLong(VectorBuilder::byteSize).sum();
    };
  }

  /** Hands the values over. The builder must not be used again. */
  public Vector build() {
    long[] validity = nulls == null ? null : Bits.all(length);
    for (int word = 0; validity != null && word < validity.length; word++) {
      validity[word] &= ~nulls[word];
    }
    return switch (physical) {
      case BOOL -> new BoolVector(longs, length, validity);
      case INT -> new IntVector(type, ints, length, validity);
      case LONG -> new LongVector(type, longs, length, validity);
      case FLOAT -> new FloatVector(type, floats, length, validity);
      case DOUBLE -> new DoubleVector(type, doubles, length, validity);
      case BYTES -> new BytesVector(type, ints, bytes, length, validity);
      case LIST -> new ListVector(ints, elements.build(), length, validity);
      case STRUCT ->
          new StructVector(
              type, members.stream().map(VectorBuilder::build).toList(), length, validity);
    };
  }

  private void markNull(int index) {
    if (nulls == null) {
      nulls = Bits.none(capacity);
    }
    Bits.set(nulls, index);
  }

  private void copyBytes(byte[] source, int from, int count) {
    int end = Math.addExact(ints[length], count);
    if (end > bytes.length) {
      bytes = Arrays.copyOf(bytes, Math.max(end, bytes.length * 2));
    }
    System.arraycopy(source, from, bytes, ints[length], count);
  }

  private void copyOffsets(int[] offsets, int from, int count) {
    int shift = ints[length] - offsets[from];
    for (int i = 1; i <= count; i++) {
      ints[length + i] = offsets[from + i] + shift;
    }
  }

  private void reserve(int count) {
    if (count > capacity - length) {
      grow(Math.addExact(length, count));
    }
  }

  private void grow(int needed) {
    capacity = Math.max(needed, capacity * 2);
    int words = (capacity + 63) >>> 6;
    switch (physical) {
      case BOOL -> longs = Arrays.copyOf(longs, words);
      case INT -> ints = Arrays.copyOf(ints, capacity);
      case LONG -> longs = Arrays.copyOf(longs, capacity);
      case FLOAT -> floats = Arrays.copyOf(floats, capacity);
      case DOUBLE -> doubles = Arrays.copyOf(doubles, capacity);
      case BYTES, LIST -> ints = Arrays.copyOf(ints, capacity + 1);
      case STRUCT -> {}
    }
    nulls = nulls == null ? null : Arrays.copyOf(nulls, words);
  }
}
