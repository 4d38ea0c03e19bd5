package io.github.ndarrayspark.interchange.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.github.ndarrayspark.format.internal.filter.Filter;
import io.github.ndarrayspark.interchange.internal.base.ArraySource;
import io.github.ndarrayspark.interchange.internal.base.BatchReader;
import io.github.ndarrayspark.interchange.internal.base.SourceSplit;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files written by others, against their published counts and sums of stored values. */
class SampleDataTest {
  private static final Path DATA = SourceCells.ROOT.resolve("../shared/data").normalize();

  @ParameterizedTest
  @CsvSource({
    "netcdf3/reduced.nc, sst, 11752, 152706.48",
    "netcdf3/reduced.nc, anom, 11752, -2180.95",
    "netcdf3/reduced.nc, err, 11752, 3087.10",
    "netcdf3/reduced.nc, ice, 2934, 2106.06",
    "netcdf3/bcsd_obs_1999.nc, pr, 24960, 2527557.6498",
    "netcdf3/bcsd_obs_1999.nc, tas, 24960, 386613.5153",
    "netcdf4/A1B_north_america.nc, air_temperature, 435120, 124652149.1011",
    "netcdf4/nemo_1m_20150101-20150201_grid-T.nc, tos, 65183, 920869.1820",
    "zarr/v2/astronaut.zarr, blosc, 786432, 90124324",
    "zarr/v2/astronaut.zarr/zlib, value, 786432, 90124324",
    "zarr/v2/array_none_C.zarr, value, 100, 4950",
    "zarr/v2/array_none_F.zarr, value, 100, 4950",
    "zarr/v2/array_blosc_C.zarr, value, 100, 4950",
    "zarr/v2/array_blosc_F.zarr, value, 100, 4950",
    "zarr/v2/array_gzip_C.zarr, value, 100, 4950",
    "zarr/v2/array_zstd_C.zarr, value, 100, 4950",
    "zarr/v3/array_none.zarr, value, 100, 4950",
    "zarr/v3/array_blosc.zarr, value, 100, 4950",
    "zarr/v3/array_gzip.zarr, value, 100, 4950",
    "zarr/v3/array_zstd.zarr, value, 100, 4950",
    "tenx, value, 23866, 41549",
    "tenx/matrix.mtx.gz, value, 23866, 41549"
  })
  void readsToThePublishedCountAndSum(String name, String variable, long count, double sum) {
    assumeTrue(Files.isDirectory(DATA), "The sample data is not at " + DATA);
    ArraySource source = SourceCells.open(DATA.resolve(name));
    int[] column = {source.schema().column(variable)};
    DoubleSummaryStatistics found = new DoubleSummaryStatistics();

    for (SourceSplit split : source.splits(Filter.Constant.ALL, 3)) {
      try (BatchReader reader = split.open(SourceCells.CONF, column, Filter.Constant.ALL)) {
        for (var batch = reader.next(); batch != null; batch = reader.next()) {
          for (int row = 0; row < batch.length(); row++) {
            if (batch.columns().get(0).get(row) instanceof Number number) {
              found.accept(number.doubleValue());
            }
          }
        }
      }
    }

    assertThat(found.getCount()).isEqualTo(count);
    assertThat(found.getSum()).isCloseTo(sum, within(name.contains("reduced") ? 1e-2 : 1e-4));
  }
}
