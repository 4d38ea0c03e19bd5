package io.github.ndarrayspark.interchange.internal.netcdf;

import io.github.ndarrayspark.interchange.internal.base.SourceErrors;
import io.github.ndarrayspark.interchange.internal.base.SourceFile;
import io.github.ndarrayspark.interchange.internal.grid.Attributes;
import io.github.ndarrayspark.interchange.internal.grid.ChunkStore;
import io.github.ndarrayspark.interchange.internal.grid.ContiguousChunks;
import io.github.ndarrayspark.interchange.internal.grid.Element;
import io.github.ndarrayspark.interchange.internal.grid.Variable;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/** Reads the header of the classic NetCDF formats: CDF-1, CDF-2 (64-bit offsets) and CDF-5. */
public final class NetCdf3Header {
  private static final int DIMENSION_LIST = 10;
  private static final int VARIABLE_LIST = 11;
  private static final int ATTRIBUTE_LIST = 12;

  private final SourceFile file;
  private final DataInputStream input;
  private final List<String> dimensionNames = new ArrayList<>();
  private final List<Long> dimensionLengths = new ArrayList<>();
  private int version;

  /** A variable's entry. The length of the record dimension is 0 here. */
  private record Entry(
      String name,
      List<String> dimensions,
      List<Long> lengths,
      Attributes attributes,
      Element element,
      long offset) {
    boolean hasRecords() {
      return !lengths.isEmpty() && lengths.get(0) == 0;
    }

    long bytesPerRecord() {
      return lengths.stream().skip(1).reduce((long) element.width(), Math::multiplyExact);
    }
  }

  private NetCdf3Header(SourceFile file) {
    this.file = file;
    this.input = new DataInputStream(new BufferedInputStream(file.streamFrom(0)));
  }

  /** Whether a file's first bytes are this format's. */
  public static boolean matches(byte[] head) {
    return head.length >= 4
        && new String(head, 0, 3, StandardCharsets.ISO_8859_1).equals("CDF")
        && (head[3] == 1 || head[3] == 2 || head[3] == 5);
  }

  public static List<Variable> variables(SourceFile file) {
    try {
      return new NetCdf3Header(file).read();
    } catch (EOFException e) {
      throw SourceErrors.damaged(file.path(), "it ends inside its header");
    } catch (ArithmeticException e) {
      throw SourceErrors.damaged(file.path(), "it claims a variable larger than any file");
    } catch (IOException e) {
      throw SourceErrors.unreadable(file.path(), e);
    }
  }

  private List<Variable> read() throws IOException {
    version = input.readInt() & 0xff;
    long records = size();
    for (long left = list(DIMENSION_LIST); left > 0; left--) {
      dimensionNames.add(name());
      dimensionLengths.add(size());
    }
    Attributes global = attributes();
    List<Entry> entries = new ArrayList<>();
    for (long left = list(VARIABLE_LIST); left > 0; left--) {
      entries.add(entry());
    }

    List<Entry> recorded = entries.stream().filter(Entry::hasRecords).toList();
    long recordBytes = 0;
    for (Entry entry : recorded) {
      long bytes = entry.bytesPerRecord();
      recordBytes = Math.addExact(recordBytes, recorded.size() == 1 ? bytes : padded(bytes));
    }
    boolean uncounted = records == (version == 5 ? -1 : 0xffffffffL);
    if (uncounted && recordBytes > 0) {
      records = Math.max(0, file.length() - recorded.get(0).offset()) / recordBytes;
    }
    List<Variable> variables = new ArrayList<>();
    Set<Variable> characters = new HashSet<>();
    for (Entry entry : entries) {
      Variable variable = variable(entry, records, entry.hasRecords() ? recordBytes : 0);
      variables.add(variable);
      if (entry.element().equals(NetCdfVariables.CHAR) && !entry.lengths().equals(List.of(0L))) {
        characters.add(variable);
      }
    }
    return Variable.inFile(NetCdfVariables.withStrings(variables, characters), global);
  }

  private Variable variable(Entry entry, long records, long recordBytes) {
    long[] shape = entry.lengths().stream().mapToLong(each -> each == 0 ? records : each).toArray();
    SourceErrors.checkShape(file.path(), entry.name(), shape);
    Supplier<ChunkStore> storage =
        () -> new ContiguousChunks(file, entry.element(), shape, entry.offset(), recordBytes);
    Attributes attributes = NetCdfVariables.withDefaultFill(entry.attributes(), entry.element());
    return new Variable(entry.name(), entry.dimensions(), shape, attributes, storage);
  }

  private Entry entry() throws IOException {
    String name = name();
    List<String> dimensions = new ArrayList<>();
    List<Long> lengths = new ArrayList<>();
    for (long left = count(4); left > 0; left--) {
      long id = size();
      if (id < 0 || id >= dimensionNames.size()) {
        throw SourceErrors.damaged(file.path(), "`" + name + "` uses an undeclared dimension");
      }
      dimensions.add(dimensionNames.get((int) id));
      lengths.add(dimensionLengths.get((int) id));
    }
    Attributes attributes = attributes();
    Element element = element(name);
    // The stated size wraps around for large variables, so it is worked out from the shape.
    size();
    long offset = version == 1 ? Integer.toUnsignedLong(input.readInt()) : input.readLong();
    return new Entry(name, dimensions, lengths, attributes, element, offset);
  }

  private Attributes attributes() throws IOException {
    Map<String, Object> values = new HashMap<>();
    for (long left = list(ATTRIBUTE_LIST); left > 0; left--) {
      String name = name();
      Element element = element(name);
      values.put(name, NetCdfVariables.attribute(element, bytes(element.width())));
    }
    return new Attributes(values);
  }

  private Element element(String owner) throws IOException {
    int code = input.readInt();
    return switch (code) {
      case 1 -> new Element(Element.Kind.INT, 1, true);
      case 2 -> NetCdfVariables.CHAR;
      case 3 -> new Element(Element.Kind.INT, 2, true);
      case 4 -> new Element(Element.Kind.INT, 4, true);
      case 5 -> new Element(Element.Kind.FLOAT, 4, true);
      case 6 -> new Element(Element.Kind.FLOAT, 8, true);
      case 7 -> new Element(Element.Kind.UINT, 1, true);
      case 8 -> new Element(Element.Kind.UINT, 2, true);
      case 9 -> new Element(Element.Kind.UINT, 4, true);
      case 10 -> new Element(Element.Kind.INT, 8, true);
      case 11 -> new Element(Element.Kind.UINT, 8, true);
      default -> throw SourceErrors.unsupportedType(file.path(), owner, "number " + code);
    };
  }

  private long list(int expectedTag) throws IOException {
    int tag = input.readInt();
    long count = count(8);
    if (tag != expectedTag && (tag != 0 || count != 0)) {
      throw SourceErrors.damaged(file.path(), "its header is out of order");
    }
    return count;
  }

  private String name() throws IOException {
    return new String(bytes(1), StandardCharsets.UTF_8);
  }

  private byte[] bytes(int width) throws IOException {
    long length = count(width) * width;
    byte[] bytes = new byte[SourceErrors.checkFits(file.path(), "its header", (double) length)];
    input.readFully(bytes);
    input.skipNBytes(padded(length) - length);
    return bytes;
  }

  /** A number of things, which the file must be long enough to hold. */
  private long count(int leastBytesEach) throws IOException {
    long count = size();
    if (count < 0 || count > file.length() / leastBytesEach) {
      throw SourceErrors.damaged(
          file.path(),
          "its header claims %d entries, but it is only %d bytes long"
              .formatted(count, file.length()));
    }
    return count;
  }

  private long size() throws IOException {
    return version == 5 ? input.readLong() : Integer.toUnsignedLong(input.readInt());
  }

  private static long padded(long bytes) {
    return (bytes + 3) & ~3L;
  }
}
