package io.github.ndarrayspark.integration.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ndarrayspark.format.internal.filter.Filter;
import io.github.ndarrayspark.format.internal.vector.Values;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.interchange.internal.Sources;
import io.github.ndarrayspark.interchange.internal.base.ArraySource;
import io.github.ndarrayspark.interchange.internal.base.BatchReader;
import io.github.ndarrayspark.interchange.internal.base.SourceOptions;
import io.github.ndarrayspark.interchange.internal.base.SourceSplit;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.FileUtil;
import org.apache.hadoop.fs.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class S3ImportTest {
  private static final String FIXTURES =
      System.getProperty("project.root") + "/interchange/src/test/resources/sources";

  @ParameterizedTest
  @ValueSource(
      strings = {
        "types.nc",
        "series",
        "shards_end.zarr",
        "xarray_v2.zarr",
        "skew.mtx",
        "../sets/stored.zip",
        "../sets/cells.h5ad"
      })
  void fileReadsFromS3AsFromDisk(String name) throws IOException {
    Configuration conf = S3.configuration();
    Path local = new Path(FIXTURES, name);
    Path remote = new Path(S3.newFolder(), local.getName());
    FileUtil.copy(
        FileSystem.getLocal(conf), local, remote.getFileSystem(conf), remote, false, conf);

    assertThat(values(conf, remote)).isNotEmpty().isEqualTo(values(conf, local));
  }

  @Test
  void chunksAreReadWithoutARequestForEachOnesStatus() throws IOException {
    Configuration conf = S3.configuration();
    Path store = new Path(S3.newFolder(), "many.zarr");
    FileSystem files = store.getFileSystem(conf);
    try (OutputStream metadata = files.create(new Path(store, ".zarray"))) {
      metadata.write(
"""
{"zarr_format": 2, "shape": [40], "chunks": [1], "dtype": "|i1", "fill_value": 7}"""
              .getBytes(StandardCharsets.UTF_8));
    }
    for (int chunk = 0; chunk < 10; chunk++) {
      try (OutputStream value = files.create(new Path(store, "" + chunk))) {
        value.write(100);
      }
    }
    S3.proxy().reset();

    List<String> cells = values(conf, store).subList(40, 80);

    assertThat(cells.subList(0, 10)).containsOnly("100");
    assertThat(cells.subList(10, 40)).containsOnly("7");
    assertThat(S3.proxy().requests())
        .filteredOn(
            request -> request.method().equals("HEAD") && request.target().matches(".*/\\d+"))
        .hasSizeLessThanOrEqualTo(1);
  }

  private static List<String> values(Configuration conf, Path path) {
    ArraySource source = Sources.open(conf, path.toString(), SourceOptions.DEFAULT);
    int[] columns = IntStream.range(0, source.schema().columnCount()).toArray();
    List<String> values = new ArrayList<>();
    for (SourceSplit split : source.splits(Filter.Constant.ALL, 1)) {
      try (BatchReader reader = split.open(conf, columns, Filter.Constant.ALL)) {
        for (var batch = reader.next(); batch != null; batch = reader.next()) {
          for (Vector column : batch.columns()) {
            IntStream.range(0, column.length())
                .forEach(row -> values.add(Values.show(column, row)));
          }
        }
      }
    }
    return values;
  }
}
