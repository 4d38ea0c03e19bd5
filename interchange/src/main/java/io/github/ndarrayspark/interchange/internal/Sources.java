package io.github.ndarrayspark.interchange.internal;

import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.interchange.internal.base.ArraySource;
import io.github.ndarrayspark.interchange.internal.base.Place;
import io.github.ndarrayspark.interchange.internal.base.SourceErrors;
import io.github.ndarrayspark.interchange.internal.base.SourceFile;
import io.github.ndarrayspark.interchange.internal.base.SourceOptions;
import io.github.ndarrayspark.interchange.internal.cells.CellFile;
import io.github.ndarrayspark.interchange.internal.grid.GridSource;
import io.github.ndarrayspark.interchange.internal.grid.Variable;
import io.github.ndarrayspark.interchange.internal.hdf5.Hdf5File;
import io.github.ndarrayspark.interchange.internal.matrix.MatrixSource;
import io.github.ndarrayspark.interchange.internal.netcdf.NetCdf3Header;
import io.github.ndarrayspark.interchange.internal.netcdf.NetCdf4Header;
import io.github.ndarrayspark.interchange.internal.zarr.ZarrStore;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.zip.GZIPInputStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.GlobFilter;
import org.apache.hadoop.fs.Path;

/**
 * Opens NetCDF, HDF5, Zarr, single-cell and Matrix Market data, telling the format from the
 * content.
 */
public final class Sources {
  private static final Map<String, String> OTHER_FORMATS =
      Map.of(
          "GRIB", "GRIB",
          "PAR1", "Parquet",
          "PK\3\4", "a zip archive without a Zarr store",
          "\16\3\23\1", "HDF4",
          "II*\0", "TIFF",
          "\223NUM", "NumPy's .npy");

  private Sources() {}

  /**
   * Reads headers and coordinates, but no data.
   *
   * @param pattern a file, a Zarr store, a folder of NetCDF files or with a matrix, or a glob
   */
  public static ArraySource open(Configuration conf, String pattern, SourceOptions options) {
    List<FileStatus> matches = find(conf, pattern);
    Map<String, List<Variable>> grids = new LinkedHashMap<>();
    Deque<FileStatus> pending = new ArrayDeque<>(matches);
    while (!pending.isEmpty()) {
      FileStatus status = pending.remove();
      Path path = status.getPath();
      if (status.isDirectory()) {
        ZarrStore.variables(conf, path)
            .ifPresentOrElse(
                variables -> grids.put(path.toString(), variables),
                () -> pending.addAll(dataFiles(conf, path)));
        continue;
      }
      try (SourceFile file = content(conf, Place.of(status))) {
        boolean hdf5 = !NetCdf3Header.matches(head(file)) && Hdf5File.matches(file);
        Optional<ArraySource> cells =
            hdf5 && grids.isEmpty() ? CellFile.open(conf, file, options) : Optional.empty();
        Optional<List<Variable>> variables =
            cells.isPresent() ? Optional.empty() : variables(conf, file, hdf5);
        if (variables.isPresent()) {
          grids.put(path.toString(), variables.get());
          continue;
        }
        ArraySource matrix =
            cells
                .or(() -> MatrixSource.open(conf, path, options))
                .orElseThrow(() -> unknownFormat(file));
        if (!grids.isEmpty() || !pending.isEmpty()) {
          throw SourceErrors.invalid(
              "Several files join only if they are grids, and %s is a matrix. Read it alone."
                  .formatted(path));
        }
        return matrix;
      }
    }
    return GridSource.of(conf, grids, options);
  }

  /** Whether a path or glob leads to a zip archive with a Zarr store in it. */
  public static boolean isZippedZarr(Configuration conf, String pattern) {
    FileStatus first = find(conf, pattern).get(0);
    if (first.isDirectory()) {
      return false;
    }
    try (SourceFile file = Place.of(first).open(conf)) {
      return ZarrStore.isZipped(file);
    }
  }

  /** What lies at a path or, failing that, what matches it as a glob; by name, and never none. */
  public static List<FileStatus> find(Configuration conf, String pattern) {
    if (pattern.isBlank()) {
      throw SourceErrors.invalid("The path is empty. Give a file, a folder or a glob.");
    }
    try {
      Path path = new Path(pattern);
      FileSystem fileSystem = path.getFileSystem(conf);
      FileStatus[] matches =
          fileSystem.exists(path)
              ? new FileStatus[] {fileSystem.getFileStatus(path)}
              : glob(fileSystem, path);
      if (matches == null || matches.length == 0) {
        throw SourceErrors.notFound(pattern, null);
      }
      return Arrays.stream(matches).sorted().toList();
    } catch (IOException e) {
      throw SourceErrors.unreadable(pattern, e);
    }
  }

  /** Hadoop's own matching fails on names with a colon, so a single folder is matched here. */
  private static FileStatus[] glob(FileSystem fileSystem, Path pattern) throws IOException {
    Path folder = pattern.getParent();
    return folder != null && !folder.toString().isEmpty() && fileSystem.exists(folder)
        ? fileSystem.listStatus(folder, new GlobFilter(pattern.getName()))
        : fileSystem.globStatus(pattern);
  }

  /** A file, or the NetCDF or HDF5 that it holds gzipped. */
  private static SourceFile content(Configuration conf, Place place) {
    if (!place.path().toLowerCase(Locale.ROOT).endsWith(".gz")) {
      return place.open(conf);
    }
    try (SourceFile file = place.open(conf)) {
      return (holdsGzippedNetCdf(file) ? place.expanded() : place).open(conf);
    }
  }

  private static Optional<List<Variable>> variables(
      Configuration conf, SourceFile file, boolean hdf5) {
    if (hdf5) {
      return Optional.of(NetCdf4Header.variables(file));
    }
    return NetCdf3Header.matches(head(file))
        ? Optional.of(NetCdf3Header.variables(file))
        : ZarrStore.variables(conf, file);
  }

  private static boolean holdsGzippedNetCdf(SourceFile file) {
    byte[] start = file.read(0, Math.min(1 << 12, file.length()));
    try (InputStream expanded = new GZIPInputStream(new ByteArrayInputStream(start))) {
      byte[] head = expanded.readNBytes(4);
      return NetCdf3Header.matches(head)
          || new String(head, StandardCharsets.ISO_8859_1).equals("\211HDF");
    } catch (IOException notGzip) {
      return false;
    }
  }

  private static List<FileStatus> dataFiles(Configuration conf, Path folder) {
    try {
      List<FileStatus> files =
          Arrays.stream(folder.getFileSystem(conf).listStatus(folder))
              .filter(file -> file.getPath().getName().matches("[^._].*\\.(nc4?|mtx)(\\.gz)?"))
              .sorted()
              .toList();
      if (files.isEmpty()) {
        throw SourceErrors.invalid(
            ("The folder %s is no Zarr store (it lacks zarr.json, .zarray and .zgroup), and holds"
                    + " no .nc or .mtx file. Give a file or a glob, and copy stores with dot files.")
                .formatted(folder));
      }
      return files;
    } catch (IOException e) {
      throw SourceErrors.unreadable(folder, e);
    }
  }

  private static ArrayException unknownFormat(SourceFile file) {
    String format = OTHER_FORMATS.get(new String(head(file), StandardCharsets.ISO_8859_1));
    return SourceErrors.unsupported(
        file.path(),
        format != null ? format : file.length() == 0 ? "an empty file" : "its format",
        "Give NetCDF, HDF5, Zarr, Matrix Market, or text whose name ends in .csv or .tsv.");
  }

  private static byte[] head(SourceFile file) {
    return file.read(0, Math.min(4, file.length()));
  }
}
