import numpy as np
import pytest
import xarray as xr
from numpy.testing import assert_array_equal
from pyspark.sql import functions as sql

import ndarray_spark as nd


@pytest.fixture
def weather():
    grid, shape = ("time", "station", "lat"), (2, 3, 4)
    counts = np.arange(24).reshape(shape)
    return xr.Dataset(
        {
            "temp": (grid, np.where(counts == 5, np.nan, counts / 7).astype("f4"), {"units": "K"}),
            "count": (grid, counts + 2**60),
            "flag": (grid, counts % 2 == 0),
            "note": (grid, counts.astype(str).astype(object)),
        },
        {
            "time": np.array(["1969-07-20T20:17:40.000001", "2024-03-10T02:30"], "M8[us]"),
            "station": np.array(["a", "b", "é"], object),
            "lat": ("lat", [-30.5, 0, 10, 60], {"units": "degrees_north"}),
        },
    )


def test_dataset_survives_the_round_trip(spark, weather):
    rows = nd.from_xarray(spark, weather)

    assert rows.columns == ["time", "station", "lat", "temp", "count", "flag", "note"]
    assert rows.where("temp IS NULL").count() == 1
    xr.testing.assert_identical(nd.to_xarray(rows), weather)


def test_dataset_survives_storage(spark, weather, tmp_path):
    path = str(tmp_path / "weather")
    nd.from_xarray(spark, weather).write.format("ndarray").options(
        **nd.array_options(weather)
    ).save(path)

    xr.testing.assert_identical(nd.to_xarray(spark.read.format("ndarray").load(path)), weather)


def test_other_types_and_shapes_become_rows(spark):
    data = xr.DataArray(np.array([[255, 0]], "u1"), dims=("y", "x"))
    data = data.assign_coords(big=("x", np.array([2**64 - 1, 1], "u8")), half=np.float16(0.5))

    rows = nd.from_xarray(spark, data)

    assert rows.columns == ["y", "x", "value", "big", "half"]
    assert [tuple(row) for row in rows.collect()] == [
        (0, 0, 255, 2**64 - 1, 0.5),
        (0, 1, 0, 1, 0.5),
    ]
    with pytest.raises(ValueError, match="one grid"):
        nd.from_xarray(spark, xr.Dataset({"a": ("x", [1]), "b": ("y", [2])}))
    with pytest.raises(ValueError, match="cannot hold 'a'"):
        nd.from_xarray(spark, xr.Dataset({"a": ("x", np.array([1], "M8[ns]"))}))


def test_grouping_keys_become_dimensions(spark, weather):
    rows = nd.from_xarray(spark, weather)

    mean = nd.to_xarray(
        rows.groupBy("lat", sql.year("time").alias("year")).agg(sql.avg("temp").alias("t"))
    )

    assert mean.t.dims == ("lat", "year")
    np.testing.assert_allclose(mean.t, weather.temp.mean("station").T, rtol=1e-6)
    with pytest.raises(ValueError, match="Several rows share one place"):
        nd.to_xarray(rows.select("lat", "temp"))


def test_absent_cells_are_missing_and_integers_stay_exact(spark):
    rows = spark.sql(
        """SELECT * FROM VALUES (1, 5, 7, 9007199254740993), (0, 5, NULL, 1), (0, 2, 8, NULL)
        AS t(y, x, small, big)"""
    )

    data = nd.to_xarray(rows)

    assert_array_equal(data.x, [2, 5])
    assert_array_equal(data.small, [[8, np.nan], [np.nan, 7]])
    assert data.big.values[1, 1] == 9007199254740993
    assert nd.to_numpy(rows.limit(0), "big", ["y", "x"]).shape == (0, 0)
    with pytest.raises(ValueError, match=r"one of \['small', 'big'\]"):
        nd.to_numpy(rows)


def test_array_columns_add_axes(spark):
    rows = spark.sql("SELECT * FROM VALUES (array(array(1, 2))), (NULL), (array(array(3, NULL)))")

    assert_array_equal(nd.to_numpy(rows), [[[1, 2]], [[np.nan, np.nan]], [[3, np.nan]]])
    with pytest.raises(ValueError, match=r"lengths \[1, 2\]"):
        nd.to_numpy(spark.sql("SELECT * FROM VALUES (array(1)), (array(1, 2))"))


def test_size_guard_refuses_many_rows_and_sparse_grids(spark, weather):
    with pytest.raises(nd.TooLargeError, match="1,000 rows"):
        nd.to_xarray(spark.range(1000).selectExpr("id", "sequence(1, 100)"), max_bytes=100_000)
    with pytest.raises(nd.TooLargeError, match=r"shape \(20000, 20000\)"):
        nd.to_xarray(spark.range(20_000).selectExpr("id AS y", "id AS x", "1"), ["y", "x"])
    with pytest.raises(nd.TooLargeError, match="24 rows"):
        nd.from_xarray(spark, weather, max_bytes=100)
