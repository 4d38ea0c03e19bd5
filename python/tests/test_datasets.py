"""nd.store and nd.open_dataset."""

import os
from importlib.metadata import PackageNotFoundError, distribution

import dask.array
import numpy as np
import pytest
import xarray as xr
from samples import weather
from xarray.testing import assert_equal, assert_identical

import ndarray_spark as nd


@pytest.fixture(scope="module")
def stored(spark):
    nd.store(spark, weather(), "weather", tile_extents="2, 2, 4")
    return nd.open_dataset(spark, "weather")


def test_dataset_comes_back_identical(stored):
    assert_identical(stored, weather())
    assert stored["count"].dtype == "i2"


@pytest.mark.parametrize(
    "selection",
    [
        {"time": 3, "lat": -1},
        {"time": [7, 0, 0], "lat": slice(3, 0, -1), "lon": slice(1, None, 3)},
        {"lon": slice(0, 0)},
        {"lat": xr.Variable("point", [4, 0]), "lon": xr.Variable("point", [1, 6])},
    ],
)
def test_selections_equal_xarrays(spark, stored, selection):
    fresh = nd.open_dataset(spark, "weather", drop_variables=["count", "seen", "station"])

    assert_identical(fresh.isel(selection), weather()[list(fresh.data_vars)].isel(selection))


def test_dask_and_the_entry_point(spark, stored):
    chunked = nd.open_dataset(spark, "weather", chunks={"time": 5})
    assert_equal(chunked.temp.max("time").compute(), weather().temp.max("time"))
    try:
        distribution("ndarray-spark")
    except PackageNotFoundError:
        pytest.skip("The package is not installed")
    assert_identical(xr.open_dataset("weather", engine="ndarray").temp, weather().temp)


@pytest.mark.parametrize("calendar", ["standard", "360_day"])
def test_append_adds_times_in_one_commit_and_open_datasets_stay(spark, tmp_path, calendar):
    data = weather(calendar)[["temp"]]
    path = tmp_path / "a"
    nd.store(spark, data.isel(time=slice(3, 6)), path, "append")
    before = nd.open_dataset(spark, path)

    nd.store(spark, data.isel(time=[0, 1, 2, 6, 7, 8]), path, "append")

    assert_identical(nd.open_dataset(spark, path), data)
    assert_identical(before, data.isel(time=slice(3, 6)))
    assert spark.sql(f"SELECT * FROM NDARRAY_HISTORY('{path}')").count() == 2
    with pytest.raises(Exception, match="already exists"):
        nd.store(spark, data, path)
    assert not list(path.glob("_staging*"))


def test_executors_load_the_chunks_and_a_failure_leaves_nothing(spark, tmp_path):
    driver = os.getpid()

    def loaded(block, fails):
        if block.size > 1 and (fails or os.getpid() == driver):
            raise RuntimeError("on purpose")
        return block

    def cube(fails):
        values = dask.array.arange(600_000, chunks=100_000).map_blocks(loaded, fails, dtype="i8")
        return xr.DataArray(values, dims="x", name="v")

    with pytest.raises(Exception, match="on purpose"):
        nd.store(spark, cube(True), tmp_path / "a")
    assert not list(tmp_path.iterdir())

    nd.store(spark, cube(False), tmp_path / "a")
    assert_equal(
        nd.open_dataset(spark, tmp_path / "a").v, xr.DataArray(np.arange(600_000), dims="x")
    )


def test_array_made_in_sql_has_its_full_shape(spark):
    spark.sql(
        "CREATE ARRAY made DIMS (x INT32 DOMAIN [-1, 2), at TIMESTAMP, key STRING)"
        " ATTRS (n INT64) TILE_EXTENTS (2, INTERVAL 1 DAY, 2)"
    )
    spark.sql(
        """INSERT INTO made VALUES (1, TIMESTAMP '2020-01-02 00:00:00Z', "it's", 7),
        (0, TIMESTAMP '2020-01-01 00:00:00Z', 'b', 8)"""
    )

    found = nd.open_dataset(spark, "made").n

    assert found.shape == (3, 2, 2)
    assert found.sel(x=1, at="2020-01-02", key="it's") == 7
    assert found.count() == 2


def test_variables_of_two_grids_are_refused(spark):
    data = xr.Dataset({"a": (("x", "y"), np.ones((2, 2))), "b": ("z", np.ones(100_000))})

    with pytest.raises(ValueError, match=r"'b' lies along \('z',\)"):
        nd.store(spark, data, "two")


def test_grib_is_stored_as_cfgrib_reads_it(spark, tmp_path):
    eccodes = pytest.importorskip("eccodes")
    random = np.random.default_rng(3)
    with open(tmp_path / "a.grib2", "wb") as file:
        for day, step, level in np.ndindex(2, 3, 2):
            message = eccodes.codes_grib_new_from_samples("regular_ll_pl_grib2")
            keys = {"dataDate": 20240101 + day, "step": 6 * step, "level": 850 - 350 * level}
            eccodes.codes_set_key_vals(message, keys | {"bitsPerValue": 16})
            size = eccodes.codes_get_size(message, "values")
            eccodes.codes_set_values(message, random.normal(270, 9, size))
            eccodes.codes_write(message, file)
            eccodes.codes_release(message)

    assert_round_trips(spark, xr.open_dataset(tmp_path / "a.grib2", engine="cfgrib"), tmp_path)


def test_geotiff_is_stored_as_rioxarray_reads_it(spark, tmp_path):
    pytest.importorskip("rioxarray")
    heights = np.random.default_rng(4).integers(-1, 900, (2, 500, 400), "i2")
    axes = {"band": [1, 2], "y": 5e6 - 30 * np.arange(500), "x": 4e5 + 30 * np.arange(400)}
    raster = xr.DataArray(heights, axes).rio.write_crs(32633).rio.write_nodata(-1)
    raster.rio.to_raster(tmp_path / "a.tif", tiled=True)

    found = assert_round_trips(
        spark, xr.open_dataset(tmp_path / "a.tif", engine="rasterio"), tmp_path
    )

    assert found.rio.crs == "EPSG:32633"


def assert_round_trips(spark, source, folder):
    nd.store(spark, source, "foreign", "overwrite")
    spark.sql(f"EXPORT ARRAY foreign TO '{folder}/out.zarr'")

    found = nd.open_dataset(spark, "foreign", decode_coords="all")
    assert_identical(found, source)
    assert_identical(xr.open_zarr(folder / "out.zarr", decode_coords="all"), source)
    return found
