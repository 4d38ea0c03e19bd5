package io.github.ndarrayspark.format.internal.wasm;

import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.codec.Codec;
import io.github.ndarrayspark.format.internal.encoding.EncodedArray;
import io.github.ndarrayspark.format.internal.encoding.Node;
import io.github.ndarrayspark.format.internal.encoding.NodeReader;
import io.github.ndarrayspark.format.internal.encoding.Scratch;
import io.github.ndarrayspark.format.internal.encoding.Selection;
import io.github.ndarrayspark.format.internal.encoding.Words;
import io.github.ndarrayspark.format.internal.encoding.flat.PlainEncoding;
import io.github.ndarrayspark.format.internal.encoding.gaps.Gaps;
import io.github.ndarrayspark.format.internal.io.Storage;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Attachments;
import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.BoolVector;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.util.Arrays;
import java.util.zip.CRC32C;
import org.apache.hadoop.conf.Configuration;

/**
 * A column of a tile whose values one of its attribute's {@link Attachments} encoded. The host
 * keeps the nulls, and a checksum of the values to which it holds every decoding. docs/wasm.md
 * gives the bytes.
 */
public final class AttachedEncoding {
  /** Stands where the id of the root's encoding would. */
  private static final byte ID = (byte) 0xFF;

  private final Field field;
  private final Configuration settings;

  private AttachedEncoding(Field field, Configuration settings) {
    this.field = field;
    this.settings = settings;
  }

  /** For a column of an array, or null if it carries no module. */
  public static AttachedEncoding of(ArraySchema schema, int column, Storage storage) {
    return column >= schema.rank() && Attachments.hasAny(schema.field(column))
        ? new AttachedEncoding(schema.field(column), storage.configuration())
        : null;
  }

  /** The encoded values, or null if no module encodes the attribute or it declines these. */
  public byte[] tryEncode(Vector values) {
    int module = Attachments.writer(field);
    int length = values.length();
    if (module < 0 || values.nullCount() == length) {
      return null;
    }
    byte[] validity = {};
    Vector filled = values;
    if (values.nullCount() > 0) {
      validity = Codec.encode(new BoolVector(values.validity(), length, null), null);
      filled = Words.withValidity(values, null).slice(0, length);
      Gaps.fill(filled, values.validity());
    }
    byte[] plain = PlainEncoding.bytes(filled);
    int width = plain.length / length;
    Sandbox sandbox = sandbox(module);
    byte[] encoded =
        sandbox.call(Sandbox.ENCODE, plain, 0, plain.length, 2 * plain.length + 1024, width);
    if (encoded == null) {
      return null;
    }
    byte[] back = sandbox.call(Sandbox.DECODE, encoded, 0, encoded.length, plain.length, width);
    if (!Arrays.equals(back, plain)) {
      throw sandbox.wrong("it does not decode to the values that it encoded");
    }
    return new Node(ID)
        .varint(module)
        .varint(checksum(plain))
        .varint(validity.length)
        .append(validity, 0, validity.length)
        .append(encoded, 0, encoded.length)
        .toBytes();
  }

  /** As {@link Codec#view}, for bytes that a module may have encoded. */
  public EncodedArray view(byte[] bytes, int offset, int size, int length) {
    if (size == 0 || bytes[offset] != ID) {
      return Codec.view(bytes, offset, size, field.type(), length);
    }
    return new View(new NodeReader(bytes, offset + 1, size - 1), length);
  }

  private Sandbox sandbox(int module) {
    if (Attachments.module(field, module) == null) {
      throw new ArrayException(
          ArrayException.Code.NOT_FOUND,
          "A tile of `%s` needs a WebAssembly module that was attached after this query began. Start it again."
              .formatted(field.name()));
    }
    return new Sandbox(
        "the WebAssembly module %s of `%s`"
            .formatted(Attachments.name(field, module), field.name()),
        Attachments.module(field, module),
        settings);
  }

  private static long checksum(byte[] bytes) {
    CRC32C crc = new CRC32C();
    crc.update(bytes);
    return crc.getValue();
  }

  private final class View extends EncodedArray {
    private final int module;
    private final long checksum;
    private final EncodedArray validity;
    private final byte[] bytes;
    private final int size;
    private final int offset;

    View(NodeReader in, int length) {
      super("wasm", field.type(), length);
      bytes = in.bytes();
      module = in.count("a module's number", 0, Integer.MAX_VALUE);
      checksum = in.varint();
      int flags = in.count("the size of the validity", 0, in.remaining());
      validity = flags == 0 ? null : Codec.view(bytes, in.skip(flags), flags, DType.BOOL, length);
      size = in.remaining();
      offset = in.skip(size);
    }

    @Override
    protected Vector decode(Selection selection, Scratch scratch) {
      int width = Words.width(type()) / Byte.SIZE;
      Sandbox sandbox = sandbox(module);
      byte[] plain = sandbox.call(Sandbox.DECODE, bytes, offset, size, length() * width, width);
      if (plain == null || plain.length != length() * width) {
        throw sandbox.wrong("it did not give the tile's " + length() + " values");
      } else if (checksum(plain) != checksum) {
        throw sandbox.wrong("its values are not those that were written");
      }
      byte[] node = new Node(PlainEncoding.ID).varint(0).append(plain, 0, plain.length).toBytes();
      Vector values = Codec.view(node, 0, node.length, type(), length()).read(selection, scratch);
      return validity == null
          ? values
          : Words.withValidity(values, ((BoolVector) validity.read(selection, scratch)).bits());
    }
  }
}
