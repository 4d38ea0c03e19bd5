package io.github.ndarrayspark.imports;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ndarrayspark.connector.internal.dense.DenseSource;
import io.github.ndarrayspark.connector.internal.dense.DenseWrite;
import io.github.ndarrayspark.extensions.internal.statement.SqlSuite;
import io.github.ndarrayspark.testing.TestSpark;
import java.nio.file.Path;
import java.util.Arrays;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;

class DenseImportTest extends SqlSuite {
  private static final Path FIXTURES =
      TestSpark.projectRoot().resolve("interchange/src/test/resources/sources");

  @Test
  void tilesAreWholeWhateverTheFilesAndChunks() {
    String files = "'" + FIXTURES + "/series/*.nc'";
    run("CREATE ARRAY a FROM " + files + " WITH (tile_extents = '4, 2, 3')");

    rows("SELECT count(*), every(is_full) FROM NDARRAY_TILES('a')")
        .singleElement()
        .asString()
        .matches("12\\W+true");
    rows("SELECT * FROM a")
        .containsExactlyInAnyOrderElementsOf(
            TestSpark.rows(spark, "SELECT * FROM NDARRAY_READ(" + files + ")"));
  }

  @Test
  void gridsComeAsBlocksAndMatricesAsRows() {
    assertThat(comesAsBlocks("types_v3.zarr", 2)).isTrue();
    assertThat(comesAsBlocks("skew.mtx", 2)).isFalse();
  }

  private boolean comesAsBlocks(String name, long extent) {
    Dataset<Row> cells = spark.read().format("ndarray_file").load(FIXTURES + "/" + name);
    DenseSource source = DenseWrite.sourceOf(cells).orElseThrow();
    long[] extents = new long[source.grid().rank()];
    Arrays.fill(extents, extent);
    return source.blocks(new DenseSource.Borders(new long[extents.length], extents)).isPresent();
  }
}
