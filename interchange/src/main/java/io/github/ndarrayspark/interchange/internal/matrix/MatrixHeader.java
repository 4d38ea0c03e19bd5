package io.github.ndarrayspark.interchange.internal.matrix;

import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.interchange.internal.base.SourceErrors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;

/**
 * The first lines of a Matrix Market file.
 *
 * @param dense whether every value is listed, column by column, rather than with its place
 * @param pattern whether entries have no value, which then is 1
 * @param mirror what an entry is multiplied by across the diagonal, or 0 if it is not mirrored
 * @param bodyStart the offset of the first line after the header
 */
record MatrixHeader(
    boolean dense,
    DType type,
    boolean pattern,
    int mirror,
    long rows,
    long columns,
    long entries,
    long bodyStart)
    implements Serializable {
  private static final String BANNER = "%%matrixmarket";

  /** The most that DEFLATE can shrink a text. */
  private static final long MAX_COMPRESSION = 1032;

  /** The header, or nothing where the file is of another format. */
  static Optional<MatrixHeader> read(MatrixLines lines, Object file) {
    String banner = lines.next() ? lines.text().trim().toLowerCase(Locale.ROOT) : "";
    if (!banner.startsWith(BANNER)) {
      return Optional.empty();
    }
    String[] words = Arrays.copyOf(banner.split("\\s+", -1), 5);
    require(file, words[1], "matrix");
    require(file, words[2], "coordinate", "array");
    require(file, words[3], "real", "double", "integer", "unsigned-integer", "pattern");
    require(file, words[4], "general", "symmetric", "skew-symmetric");
    do {
      if (!lines.next()) {
        throw SourceErrors.damaged(file, "it ends before giving its size");
      }
    } while (!lines.hasWord());

    boolean dense = words[2].equals("array");
    int mirror = words[4].equals("general") ? 0 : words[4].equals("symmetric") ? 1 : -1;
    long rows = lines.integer();
    long columns = lines.integer();
    if (rows < 0 || columns < 0 || Math.max(rows, columns) > Integer.MAX_VALUE) {
      throw lines.malformed("claims a size outside the range from 0 to 2^31 - 1");
    } else if (mirror != 0 && rows != columns) {
      throw lines.malformed("claims a symmetric matrix that is not square");
    }
    long listed = mirror == 0 ? rows * columns : rows * (rows + mirror) / 2;
    long entries = dense ? listed : lines.integer();
    if (entries < 0
        || entries > lines.fileLength() * (lines.isCompressed() ? MAX_COMPRESSION : 1)) {
      throw lines.malformed("claims more entries than " + lines.fileLength() + " bytes can hold");
    }
    DType type = words[3].endsWith("integer") ? DType.INT64 : DType.FLOAT64;
    boolean pattern = words[3].equals("pattern");
    return Optional.of(
        new MatrixHeader(dense, type, pattern, mirror, rows, columns, entries, lines.position()));
  }

  /** About how many cells the matrix has once it is mirrored. */
  long cells() {
    return mirror == 0 ? entries : 2 * entries;
  }

  private static void require(Object file, String word, String... known) {
    if (!Arrays.asList(known).contains(word)) {
      throw SourceErrors.unsupported(
          file,
          "Matrix Market's `" + Objects.toString(word, "") + "`",
          "Write it as one of: " + String.join(", ", known) + ".");
    }
  }
}
