package io.github.ndarrayspark.interchange.internal.hdf5;

import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.interchange.internal.base.Recent;
import io.github.ndarrayspark.interchange.internal.base.SourceErrors;
import io.github.ndarrayspark.interchange.internal.base.SourceFile;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.apache.hadoop.util.hash.JenkinsHash;

/** The structure of an HDF5 file, which can be used until the file is closed. */
public final class Hdf5File {
  static final int CHECKSUM_BYTES = 4;

  /** How deep a tree or heap may be before it is taken for a circle. */
  static final int MAX_DEPTH = 64;

  private static final byte[] SIGNATURE = {(byte) 0x89, 'H', 'D', 'F', '\r', '\n', 0x1a, '\n'};
  private static final int PAGE_BYTES = 1 << 15;

  private final SourceFile file;

  /** The structure is many small pieces, which would each be a request to an object store. */
  private final Recent<Long, byte[]> pages = new Recent<>(16);

  private final Recent<List<Long>, Cursor> blocks = new Recent<>(32);
  private final GlobalHeaps heaps = new GlobalHeaps(this);
  private final long base;
  private final int addressBytes;
  private final int lengthBytes;
  private final long root;

  private Hdf5File(SourceFile file) {
    this.file = file;
    this.base = superblock(file);
    byte[] head = read(0, 16);
    int version = head[8];
    if (version > 3) {
      throw unsupported("superblock version " + version);
    }
    this.addressBytes = head[version < 2 ? 13 : 9];
    this.lengthBytes = head[version < 2 ? 14 : 10];
    Cursor fields =
        version < 2
            ? at(24 + 4L * version, 5L * addressBytes + lengthBytes)
            : checked(0, 12 + 4L * addressBytes).skip(12);
    file.checkRange(0, fields.skip(2L * addressBytes).address());
    this.root = fields.skip(version < 2 ? addressBytes + lengthBytes : 0).address();
  }

  public static boolean matches(SourceFile file) {
    return superblock(file) >= 0;
  }

  public static Hdf5File open(SourceFile file) {
    return guarded(file, () -> new Hdf5File(file));
  }

  /** Runs what reads the structure, and reports fields that make no sense as damage. */
  public static <T> T guarded(SourceFile file, Supplier<T> reading) {
    try {
      return reading.get();
    } catch (IndexOutOfBoundsException | ArithmeticException | NegativeArraySizeException e) {
      throw ArrayException.corruptFile(
          file.path().toString(), "its HDF5 structure is cut short or unreadable (" + e + ")", e);
    }
  }

  public Hdf5Object root() {
    return new Hdf5Object(this, root, "");
  }

  SourceFile source() {
    return file;
  }

  GlobalHeaps heaps() {
    return heaps;
  }

  int addressBytes() {
    return addressBytes;
  }

  int lengthBytes() {
    return lengthBytes;
  }

  /** Where an address lies in the file. */
  long offset(long address) {
    return base + address;
  }

  Cursor over(byte[] bytes) {
    return new Cursor(bytes, addressBytes, lengthBytes);
  }

  /** Some bytes at an address. */
  Cursor at(long address, long count) {
    return blocks.get(List.of(address, count, 0L), () -> over(read(address, count))).ahead(0);
  }

  /** The same, standing after the signature that they must start with. */
  Cursor at(long address, long count, String signature) {
    return signed(at(address, count), signature);
  }

  /** Some bytes that their checksum follows. */
  Cursor checked(long address, long count) {
    Supplier<Cursor> load =
        () -> {
          Cursor block = over(read(address, count + CHECKSUM_BYTES));
          byte[] bytes = block.bytes(count);
          verify(bytes, block.u32());
          return over(bytes);
        };
    return blocks.get(List.of(address, count, 1L), load).ahead(0);
  }

  Cursor checked(long address, long count, String signature) {
    return signed(checked(address, count), signature);
  }

  void verify(byte[] bytes, long checksum) {
    if (JenkinsHash.getInstance().hash(bytes, 0) != (int) checksum) {
      throw damaged("a checksum in its HDF5 structure is wrong");
    }
  }

  ArrayException damaged(String problem) {
    return SourceErrors.damaged(file.path(), problem);
  }

  ArrayException unsupported(String feature) {
    return SourceErrors.unsupported(
        file.path(), "HDF5's " + feature, "Write the data again as plain datasets or NetCDF-4.");
  }

  private Cursor signed(Cursor block, String signature) {
    if (!block.text(signature.length()).equals(signature)) {
      throw damaged("its HDF5 structure lacks a block " + signature + " where one belongs");
    }
    return block;
  }

  private byte[] read(long address, long count) {
    long start = address < 0 ? address : offset(address);
    if (count > PAGE_BYTES) {
      return file.read(start, count);
    }
    file.checkRange(start, count);
    byte[] bytes = new byte[(int) count];
    for (int done = 0; done < count; ) {
      int within = (int) ((start + done) % PAGE_BYTES);
      long first = start + done - within;
      byte[] page =
          pages.get(first, () -> file.read(first, Math.min(PAGE_BYTES, file.length() - first)));
      int run = Math.min(bytes.length - done, page.length - within);
      System.arraycopy(page, within, bytes, done, run);
      done += run;
    }
    return bytes;
  }

  /** The signature may follow a block of 512 bytes or a doubling. Gives -1 without one. */
  private static long superblock(SourceFile file) {
    for (long at = 0; at + SIGNATURE.length <= file.length(); at = Math.max(512, 2 * at)) {
      if (Arrays.equals(file.read(at, SIGNATURE.length), SIGNATURE)) {
        return at;
      }
    }
    return -1;
  }
}
