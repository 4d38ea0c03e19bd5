"""Exports, judged by xarray."""

import numpy as np
import pytest
import xarray as xr
from numpy.testing import assert_array_equal
from samples import weather
from xarray.testing import assert_equal, assert_identical


@pytest.mark.parametrize(
    ("source", "calendar", "options"),
    [
        ("a.nc", "standard", "zarr_format = 3"),
        ("a.nc", "360_day", "zarr_format = 2, chunks = '4, 2, -1', compression = zstd"),
        ("a.zarr", "noleap", "chunks = 'time = 1', compression = none"),
        ("a.zarr", "standard", "zarr_format = 2"),
    ],
)
def test_export_is_identical_to_the_source(spark, tmp_path, source, calendar, options):
    data = weather(calendar)
    packed = {"temp": {"dtype": "i2", "scale_factor": 0.01, "add_offset": 280.0, "_FillValue": -99}}
    if source == "a.nc":
        data.to_netcdf(tmp_path / source, encoding=packed)
    else:
        data.assign_attrs(nested={"on": True, "none": None}).to_zarr(tmp_path / source)

    spark.sql(
        f"CREATE OR REPLACE ARRAY a FROM '{tmp_path / source}' WITH (tile_extents = '4, 2, 4')"
    )
    spark.sql(f"EXPORT ARRAY a TO '{tmp_path}/out.zarr' WITH ({options})")

    found = xr.open_zarr(tmp_path / "out.zarr")
    assert_identical(found, xr.open_dataset(tmp_path / source))


def test_slice_keeps_its_order_and_a_changed_variable_its_values(spark, tmp_path):
    data = weather()
    data.to_netcdf(tmp_path / "a.nc")
    spark.sql(f"CREATE OR REPLACE ARRAY a FROM '{tmp_path}/a.nc'")

    spark.sql("SELECT * FROM a WHERE lat > 15").write.format("ndarray_zarr").save(f"{tmp_path}/s")
    assert_identical(xr.open_zarr(tmp_path / "s"), data.isel(lat=slice(3)).drop_vars("lat_bnds"))

    spark.sql("INSERT INTO a (time, lat, lon, area) SELECT max(time), min(lat), 0, 5 FROM a")
    spark.sql(f"EXPORT ARRAY a TO '{tmp_path}/changed'")
    area = xr.open_zarr(tmp_path / "changed").area
    assert_array_equal(area[-2:, -1, 0], [data.area[-1, 0], 5])


@pytest.mark.parametrize("version", [2, 3])
def test_rows_of_every_type_fill_a_grid(spark, tmp_path, version):
    rows = spark.sql(
        """SELECT * FROM VALUES
        (DATE '2020-01-02', 'b', 1L, true, 1.25, 'x', TIMESTAMP_NTZ '2000-01-01 01:02:03.000004'),
        (DATE '2020-01-01', 'a', 0L, false, -0.5, 'é', NULL),
        (DATE '2020-01-01', 'b', NULL, true, NULL, NULL, NULL) AS t(day, key, n, ok, d, s, at)"""
    )
    writer = rows.write.format("ndarray_zarr")
    writer.options(dimensions="day, key", zarr_format=version, chunks="1, 1").save(f"{tmp_path}/z")

    grid, nan = ("day", "key"), np.nan
    expected = xr.Dataset(
        {
            "n": (grid, [[0, nan], [nan, 1]]),
            "ok": (grid, [[0, 1], [nan, 1]]),
            "d": (grid, [[-0.5, nan], [nan, 1.25]]),
            "s": (grid, [["é", ""], ["", "x"]]),
            "at": (grid, np.array([[None, None], [None, "2000-01-01T01:02:03.000004"]], "M8[ns]")),
        },
        {"day": np.array(["2020-01-01", "2020-01-02"], "M8[ns]"), "key": ["a", "b"]},
    )
    assert_equal(xr.open_zarr(tmp_path / "z"), expected)


def test_noise_that_does_not_compress_comes_back(spark, tmp_path):
    rows = spark.sql("SELECT id AS x, xxhash64(id) AS v FROM range(70000)")

    rows.write.format("ndarray_zarr").option("dimensions", "x").save(f"{tmp_path}/z")

    assert_array_equal(xr.open_zarr(tmp_path / "z").v, [row.v for row in rows.collect()])
