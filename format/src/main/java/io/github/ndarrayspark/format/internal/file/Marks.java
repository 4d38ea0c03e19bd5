package io.github.ndarrayspark.format.internal.file;

import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.codec.Codec;
import io.github.ndarrayspark.format.internal.encoding.MalformedDataException;
import io.github.ndarrayspark.format.internal.io.Requests;
import io.github.ndarrayspark.format.internal.io.Storage;
import io.github.ndarrayspark.format.internal.log.DataFile;
import io.github.ndarrayspark.format.internal.log.MarkFile;
import io.github.ndarrayspark.format.internal.log.Vacuum;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Bits;
import io.github.ndarrayspark.format.internal.vector.IntVector;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;

/** The cells of one data file that its {@link MarkFile}s mark as deleted. */
public final class Marks {
  private static final String SUFFIX = ".marks";
  private static final int HEADER_BYTES = 3 * Integer.BYTES + Long.BYTES;

  /** Older marks of up to this size are always taken into the new file, so that reads open few. */
  private static final int SMALL_BYTES = 8 << 10;

  private final String location;
  private final Map<Integer, List<Section>> tiles = new HashMap<>();

  /** The cells of one tile that one delete took, as encoded positions; none if it took all. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared by equals.
  private record Section(int tile, long time, int cells, byte[] positions) {
    int size() {
      return HEADER_BYTES + positions.length;
    }
  }

  private Marks(String location) {
    this.location = location;
  }

  public static Marks of(TileFiles files, DataFile file) {
    Marks marks = new Marks(files.storage().resolve(file.path()));
    for (Section section : read(files, file.marks())) {
      marks.tiles.computeIfAbsent(section.tile(), tile -> new ArrayList<>()).add(section);
    }
    return marks;
  }

  /**
   * Writes marks for more cells of a file, given as a bitmap by tile number, and returns all that
   * the file is to have. Older marks of like size are merged in, so their number grows as a
   * logarithm.
   */
  public static List<MarkFile> add(TileFiles files, DataFile file, Map<Integer, long[]> going) {
    List<Tile> tiles = files.open(file).tiles();
    List<Section> sections = new ArrayList<>();
    new TreeMap<>(going)
        .forEach(
            (number, mask) -> {
              int length = tiles.get(number).cells();
              int[] positions = Bits.positions(mask, length);
              if (positions.length > 0) {
                sections.add(
                    new Section(
                        number,
                        DataFile.AT_COMMIT,
                        positions.length,
                        positions.length == length
                            ? new byte[0]
                            : Codec.encode(
                                new IntVector(DType.INT32, positions, positions.length, null),
                                null)));
              }
            });
    long size = sections.stream().mapToLong(Section::size).sum();
    List<MarkFile> older = file.marks();
    int kept = older.size();
    while (kept > 0 && older.get(kept - 1).size() <= Math.max(SMALL_BYTES, 2 * size)) {
      size += older.get(--kept).size();
    }
    sections.addAll(0, read(files, older.subList(kept, older.size())));
    List<MarkFile> all = new ArrayList<>(older.subList(0, kept));
    all.add(write(files.storage(), sections));
    return all;
  }

  public boolean touches(Tile tile) {
    return tiles.containsKey(tile.number());
  }

  /** A new bitmap of the tile's cells that were deleted at or before a system time. */
  public long[] goneBy(Tile tile, long time) {
    long[] gone = Bits.none(tile.cells());
    for (Section section : tiles.getOrDefault(tile.number(), List.of())) {
      if (section.time() <= time) {
        Bits.or(gone, mask(tile, section));
      }
    }
    return gone;
  }

  /** The bitmap of the tile's cells that each delete took, by its time. */
  public Map<Long, long[]> byTime(Tile tile) {
    Map<Long, long[]> masks = new TreeMap<>();
    tiles
        .getOrDefault(tile.number(), List.of())
        .forEach(section -> masks.put(section.time(), mask(tile, section)));
    return masks;
  }

  private long[] mask(Tile tile, Section section) {
    if (section.cells() == tile.cells()) {
      return Bits.all(tile.cells());
    }
    try {
      Objects.checkIndex(section.cells(), tile.cells());
      byte[] bytes = section.positions();
      int[] positions =
          ((IntVector) Codec.view(bytes, 0, bytes.length, DType.INT32, section.cells()).canonical())
              .values();
      long[] mask = Bits.none(tile.cells());
      for (int i = 0; i < section.cells(); i++) {
        Bits.set(mask, Objects.checkIndex(positions[i], tile.cells()));
      }
      return mask;
    } catch (IndexOutOfBoundsException | MalformedDataException e) {
      throw ArrayException.corruptFile(location, "its deletion marks do not fit its tiles", e);
    }
  }

  private static List<Section> read(TileFiles files, List<MarkFile> marks) {
    List<CompletableFuture<byte[]>> reads =
        marks.stream()
            .map(file -> files.storage().readAsync(file.path(), file.size(), 0, file.size()))
            .toList();
    List<Section> sections = new ArrayList<>();
    for (int i = 0; i < marks.size(); i++) {
      MarkFile file = marks.get(i);
      byte[] bytes = Requests.await(reads.get(i));
      files.counters().addBytesRead(bytes.length);
      String location = files.storage().resolve(file.path());
      if (Blobs.checksum(bytes, 0, bytes.length) != file.checksum()) {
        throw ArrayException.corruptFile(location, "it fails its checksum", null);
      }
      try {
        parse(ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN), file, sections);
      } catch (IndexOutOfBoundsException | BufferUnderflowException e) {
        throw ArrayException.corruptFile(location, "it ends early", e);
      }
    }
    return sections;
  }

  private static void parse(ByteBuffer in, MarkFile file, List<Section> sections) {
    while (in.hasRemaining()) {
      int tile = in.getInt();
      long stored = in.getLong();
      int cells = in.getInt();
      byte[] positions = new byte[Objects.checkIndex(in.getInt(), in.remaining() + 1)];
      in.get(positions);
      long time = stored == DataFile.AT_COMMIT ? file.lastAt() : stored;
      if (time <= file.heededThrough()) {
        sections.add(new Section(tile, time, cells, positions));
      }
    }
  }

  private static MarkFile write(Storage storage, List<Section> sections) {
    ByteBuffer out =
        ByteBuffer.allocate(sections.stream().mapToInt(Section::size).sum())
            .order(ByteOrder.LITTLE_ENDIAN);
    for (Section section : sections) {
      out.putInt(section.tile()).putLong(section.time()).putInt(section.cells());
      out.putInt(section.positions().length).put(section.positions());
    }
    String path = Vacuum.DATA + "/_" + UUID.randomUUID() + SUFFIX;
    try (OutputStream stream = storage.create(path)) {
      stream.write(out.array());
    } catch (IOException e) {
      throw new ArrayException(
          ArrayException.Code.STORAGE_FAILURE,
          "Cannot mark cells in %s: %s. Nothing was deleted; mend the storage and run the statement again."
              .formatted(storage.resolve(path), e.getMessage()),
          e);
    }
    return new MarkFile(
        path,
        out.capacity(),
        Blobs.checksum(out.array(), 0, out.capacity()),
        sections.stream().mapToLong(Section::cells).sum(),
        sections.get(0).time(),
        DataFile.AT_COMMIT,
        DataFile.NEVER);
  }
}
