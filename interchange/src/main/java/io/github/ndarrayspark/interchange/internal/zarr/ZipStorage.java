package io.github.ndarrayspark.interchange.internal.zarr;

import io.github.ndarrayspark.interchange.internal.base.Place;
import io.github.ndarrayspark.interchange.internal.base.SourceErrors;
import io.github.ndarrayspark.interchange.internal.base.SourceFile;
import io.github.ndarrayspark.interchange.internal.codec.ByteCodec;
import io.github.ndarrayspark.interchange.internal.codec.Compressor;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import org.apache.hadoop.conf.Configuration;

/** A store in a zip archive: at its top, or in the folder that was zipped. */
record ZipStorage(Place archive, String prefix) implements ZarrFiles {
  private static final int STORED = 0;
  private static final int DEFLATED = 8;
  private static final int HEADER_BYTES = 30;
  private static final Pattern NODE = Pattern.compile("(.*/)?(zarr\\.json|\\.zgroup|\\.zarray)");

  /** The store in a file, or nothing where that is no zip archive or holds none. */
  static Optional<ZarrFiles> in(SourceFile file) {
    if (file.length() < 4 || !Arrays.equals(file.read(0, 4), new byte[] {'P', 'K', 3, 4})) {
      return Optional.empty();
    }
    List<String> nodes =
        ZipDirectory.of(file).keySet().stream()
            .filter(NODE.asMatchPredicate())
            .map(key -> key.substring(0, key.lastIndexOf('/') + 1))
            .sorted()
            .toList();
    if (!nodes.stream().allMatch(node -> node.startsWith(nodes.get(0)))) {
      throw SourceErrors.unsupported(
          file.path(), "an archive of several Zarr stores", "Zip each on its own, or unpack it.");
    }
    return nodes.stream().findFirst().map(top -> new ZipStorage(file.place(), top));
  }

  @Override
  public String name(String key) {
    return ZarrFiles.key(archive.path(), prefix + key);
  }

  @Override
  public Session open(Configuration conf) {
    return new ZipSession(archive.open(conf));
  }

  private final class ZipSession implements Session {
    private final SourceFile file;

    ZipSession(SourceFile file) {
      this.file = file;
    }

    @Override
    public Optional<byte[]> read(String key) {
      return entry(key).map(entry -> content(key, entry));
    }

    @Override
    public Optional<Parts> parts(String key) {
      return entry(key).map(entry -> parts(key, entry));
    }

    private Parts parts(String key, ZipDirectory.Entry entry) {
      byte[] expanded = entry.method() == STORED ? null : content(key, entry);
      long start = start(entry);
      return new Parts() {
        @Override
        public long length() {
          return entry.bytes();
        }

        @Override
        public byte[] read(long offset, long count) {
          if (offset < 0 || count < 0 || count > length() - offset) {
            throw SourceErrors.damaged(name(key), "it is shorter than its index says");
          }
          return expanded == null
              ? file.read(start + offset, count)
              : Arrays.copyOfRange(expanded, (int) offset, (int) (offset + count));
        }
      };
    }

    @Override
    public List<String> folders(String key) {
      return ZarrNodes.foldersAmong(ZipDirectory.of(file).navigableKeySet(), prefix, key);
    }

    @Override
    public void close() {
      file.close();
    }

    private Optional<ZipDirectory.Entry> entry(String key) {
      ZipDirectory.Entry entry = ZipDirectory.of(file).get(prefix + key);
      if (entry != null
          && (entry.encrypted() || (entry.method() != STORED && entry.method() != DEFLATED))) {
        throw SourceErrors.unsupported(
            name(key),
            entry.encrypted() ? "zip's encryption" : "zip's compression method " + entry.method(),
            "Unpack the archive.");
      }
      return Optional.ofNullable(entry);
    }

    private long start(ZipDirectory.Entry entry) {
      ByteBuffer header = ZipDirectory.fields(file, entry.offset(), HEADER_BYTES);
      return entry.offset() + HEADER_BYTES + header.getChar(26) + header.getChar(28);
    }

    private byte[] content(String key, ZipDirectory.Entry entry) {
      byte[] bytes =
          ByteCodec.decodeAll(
              entry.method() == STORED ? List.of() : List.of(Compressor.DEFLATE),
              file.read(start(entry), entry.storedBytes()),
              SourceErrors.checkFits(name(key), "one chunk", (double) entry.bytes()),
              name(key));
      CRC32 crc = new CRC32();
      crc.update(bytes);
      if ((int) crc.getValue() != entry.crc()) {
        throw SourceErrors.damaged(name(key), "its zip checksum is wrong");
      }
      return bytes;
    }
  }
}
