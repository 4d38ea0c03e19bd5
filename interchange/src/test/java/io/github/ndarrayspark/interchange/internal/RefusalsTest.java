package io.github.ndarrayspark.interchange.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ndarrayspark.format.ArrayException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RefusalsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          refused.nc                | squeezed | UNSUPPORTED          | szip
          refused.nc                | pairs    | UNSUPPORTED          | compound
          refused.nc                |          | INVALID_ARGUMENT     | different grids
          classic.nc                | snow     | INVALID_ARGUMENT     | temp(time 5, lat 3, lon 7)
          {classic,netcdf4}.nc      |          | DUPLICATE_COORDINATE | 2020-01-01T06:00:00Z
          {classic,other_grid}.nc   |          | INVALID_ARGUMENT     | values of `lat`, 60.0 and 61.0
          shards_*.zarr             |          | INVALID_ARGUMENT     | no time
          dense*.mtx                |          | INVALID_ARGUMENT     | Read it alone
          absent.nc                 |          | NOT_FOUND            | absent.nc
          *.absent                  |          | NOT_FOUND            | *.absent
          expected.json.gz          |          | UNSUPPORTED          | Give NetCDF
          """)
  void requestIsRefusedByName(String name, String variable, String code, String mention) {
    String[] variables = variable == null ? new String[0] : new String[] {variable};

    assertThatThrownBy(() -> SourceCells.fixture(name, variables))
        .hasMessageStartingWith("[NDARRAY_" + code)
        .hasMessageContaining(mention);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          "dtype": "<c8"                              | UNSUPPORTED    | <c8
          "dtype": [["a", "<i4"]]                     | UNSUPPORTED    | [["a","<i4"]]
          "compressor": {"id": "bz2"}                 | UNSUPPORTED    | bz2
          "filters": [{"id": "pickle"}]               | UNSUPPORTED    | pickle
          "zarr_format": 4                            | UNSUPPORTED    | zarr_format 4
          "shape": [1000000000000, 1000000000000]     | LIMIT_EXCEEDED | 1000000000000
          "shape": [1e40, 1]                          | LIMIT_EXCEEDED | shape
          "chunks": [2000000000, 2000000000]          | LIMIT_EXCEEDED | 2000000000
          "chunks": [0, 2]                            | CORRUPT_FILE   | [0, 2]
          "chunks": [2]                               | CORRUPT_FILE   | 2 lengths
          "shape": [-1, 2]                            | CORRUPT_FILE   | [-1,2]
          "fill_value": "red"                         | CORRUPT_FILE   | red
          "chunks": [2, 1]                            | CORRUPT_FILE   | 16 bytes instead of 8
          "compressor": {"id": "blosc"}               | CORRUPT_FILE   | 0.0
          nonsense                                    | CORRUPT_FILE   | not JSON
          """)
  void zarrMetadataIsChecked(String change, String code, String mention) throws IOException {
    writeZarr(change, new byte[16]);

    assertThatThrownBy(() -> SourceCells.read(folder))
        .hasMessageStartingWith("[NDARRAY_" + code)
        .hasMessageContaining(mention);
  }

  @Test
  void chunkThatExpandsBeyondItsShapeIsRefused() throws IOException {
    ByteArrayOutputStream zipped = new ByteArrayOutputStream();
    try (OutputStream zip = new GZIPOutputStream(zipped)) {
      zip.write(new byte[1 << 20]);
    }
    writeZarr("\"compressor\": {\"id\": \"gzip\"}", zipped.toByteArray());

    assertThatThrownBy(() -> SourceCells.read(folder)).hasMessageContaining("expands beyond");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          coordinate complex general;1 1 1;1 1 1 0       | complex
          coordinate real hermitian;1 1 1;1 1 1          | hermitian
          coordinate real general;2 2 900000000000;1 1 1 | claims more entries
          array real general;2000000000 2000000000;1     | claims more entries
          coordinate real general;2 2 2;1 1 1            | announces 2 entries but holds 1
          coordinate real general;2 2 1;0 1 1            | `0 1 1` lies outside
          coordinate real general;2 2 1;1 1              | lacks a number
          coordinate real general;2 2 1;1 1 1,5          | `1,5`
          coordinate integer general;2 2 1;1 1 1.5       | `1.5`
          coordinate real general                        | ends before
          """)
  void matrixIsChecked(String lines, String mention) throws IOException {
    Path file = folder.resolve("m.mtx");
    Files.writeString(file, "%%MatrixMarket matrix " + lines.replace(';', '\n'));

    assertThatThrownBy(() -> SourceCells.read(file))
        .isInstanceOf(ArrayException.class)
        .hasMessageContaining(mention);
  }

  @ParameterizedTest
  @ValueSource(strings = {"classic.nc", "data64.nc", "netcdf4.nc"})
  void fileCutShortIsRefused(String name) throws IOException {
    byte[] whole = Files.readAllBytes(SourceCells.FIXTURES.resolve(name));
    for (int length : new int[] {6, 100, whole.length / 2, whole.length - 8}) {
      Path file = Files.write(folder.resolve(name), Arrays.copyOf(whole, length));

      assertThatThrownBy(() -> SourceCells.read(file), "cut to %d bytes", length)
          .isInstanceOf(ArrayException.class)
          .hasMessageContaining(name);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"classic.nc", "data64.nc"})
  void absurdNumberAnywhereInAHeaderIsHarmlessOrRefused(String name) throws IOException {
    byte[] whole = Files.readAllBytes(SourceCells.FIXTURES.resolve(name));
    int refused = 0;
    for (int at = 4; at < 1000; at += 4) {
      byte[] damaged = whole.clone();
      ByteBuffer.wrap(damaged).putInt(at, 0x7ffffff0);
      try {
        assertThat(SourceCells.read(Files.write(folder.resolve(name), damaged)).columns())
            .isNotEmpty();
      } catch (ArrayException e) {
        refused++;
      }
    }
    assertThat(refused).isGreaterThan(50);
  }

  @Test
  void wrongChecksumIsRefused() throws IOException {
    Path store = SourceCells.FIXTURES.resolve("shards_end.zarr");
    Files.copy(store.resolve("zarr.json"), folder.resolve("zarr.json"));
    byte[] shard = Files.readAllBytes(store.resolve("c/0/0/0"));
    shard[shard.length - 20] ^= 1;
    Files.write(Files.createDirectories(folder.resolve("c/0/0")).resolve("0"), shard);

    assertThatThrownBy(() -> SourceCells.read(folder)).hasMessageContaining("crc32c checksum");
  }

  private void writeZarr(String change, byte[] chunk) throws IOException {
    Files.writeString(
        folder.resolve(".zarray"),
        """
        {"zarr_format": 2, "shape": [2, 2], "chunks": [2, 2], "dtype": "<i4", "order": "C",
         "compressor": null, "filters": null, "fill_value": 0, %s}
        """
            .formatted(change));
    Files.write(folder.resolve("0.0"), chunk);
  }
}
