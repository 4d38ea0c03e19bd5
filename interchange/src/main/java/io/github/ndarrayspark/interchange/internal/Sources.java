package io.github.ndarrayspark.interchange.internal;

import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.interchange.internal.base.ArraySource;
import io.github.ndarrayspark.interchange.internal.base.Place;
import io.github.ndarrayspark.interchange.internal.base.SourceErrors;
import io.github.ndarrayspark.interchange.internal.base.SourceFile;
import io.github.ndarrayspark.interchange.internal.base.SourceOptions;
import io.github.ndarrayspark.interchange.internal.grid.GridFile;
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
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.zip.GZIPInputStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.GlobFilter;
import org.apache.hadoop.fs.Path;

/** Opens NetCDF, Zarr and Matrix Market data, telling the format from the content. */
public final class Sources {
  private static final Map<String, String> OTHER_FORMATS =
      Map.of(
          "GRIB", "GRIB",
          "PAR1", "Parquet",
          "PK\3\4", "a zip archive",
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
    List<GridFile> grids = new ArrayList<>();
    Deque<FileStatus> pending = new ArrayDeque<>(matches);
    while (!pending.isEmpty()) {
      FileStatus status = pending.remove();
      Path path = status.getPath();
      Optional<List<Variable>> variables =
          status.isDirectory()
              ? ZarrStore.variables(conf, path)
              : netCdfVariables(conf, Place.of(status));
      if (variables.isPresent()) {
        grids.add(GridFile.of(conf, path.toString(), variables.get(), options));
      } else if (status.isDirectory()) {
        pending.addAll(dataFiles(conf, path));
      } else {
        ArraySource matrix =
            MatrixSource.open(conf, path, options).orElseThrow(() -> unknownFormat(conf, path));
        if (!grids.isEmpty() || !pending.isEmpty()) {
          throw SourceErrors.invalid(
              "Several files join along time, which the matrix %s lacks. Read it alone."
                  .formatted(path));
        }
        return matrix;
      }
    }
    return new GridSource(grids);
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

  private static Optional<List<Variable>> netCdfVariables(Configuration conf, Place place) {
    try (SourceFile file = place.open(conf)) {
      if (NetCdf3Header.matches(head(file))) {
        return Optional.of(NetCdf3Header.variables(file));
      } else if (!place.gzipped() && holdsGzippedNetCdf(file)) {
        return netCdfVariables(conf, place.expanded());
      }
      return Hdf5File.matches(file) ? Optional.of(NetCdf4Header.variables(file)) : Optional.empty();
    }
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

  private static ArrayException unknownFormat(Configuration conf, Path path) {
    try (SourceFile file = SourceFile.open(conf, path)) {
      String format = OTHER_FORMATS.get(new String(head(file), StandardCharsets.ISO_8859_1));
      return SourceErrors.unsupported(
          path,
          format != null ? format : file.length() == 0 ? "an empty file" : "its format",
          "Give NetCDF, a Zarr folder, Matrix Market, or text whose name ends in .csv or .tsv.");
    }
  }

  private static byte[] head(SourceFile file) {
    return file.read(0, Math.min(4, file.length()));
  }
}
