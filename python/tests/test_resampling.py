"""Neighbourhoods, regridding and samples, judged by xarray, SciPy and NumPy."""

import numpy as np
import pandas as pd
import pytest
import scipy.ndimage
import xarray as xr

import ndarray_spark as nd

DIMS = ["step", "lat", "lon"]


def cube(seed, missing):
    """From pole to pole, descending and uneven, and around the globe."""
    random = np.random.default_rng(seed)
    lat = np.array([90, *np.sort(random.uniform(-88, 88, 11))[::-1], -90])
    values = random.normal(280, 9, (3, len(lat), 18))
    values[random.random(values.shape) < missing] = np.nan
    coordinates = {"step": np.arange(3), "lat": lat, "lon": np.arange(-170.0, 180, 20)}
    return xr.DataArray(values, coordinates, DIMS, name="v")


def stored(spark, tmp_path, array, name):
    array.to_netcdf(tmp_path / f"{name}.nc")
    options = "WITH (tile_extents = '2, 5, 7')"
    spark.sql(f"CREATE OR REPLACE ARRAY {name} FROM '{tmp_path}/{name}.nc' {options}")
    return name


def values(frame, like):
    found = frame.toPandas().set_index(DIMS).v.astype(float).to_xarray()
    return found.reindex_like(like).to_numpy()


def around(array):
    ends = [array.isel(lon=[end]) for end in (-1, 0)]
    west, east = ends[0].assign_coords(lon=[-190.0]), ends[1].assign_coords(lon=[190.0])
    return xr.concat([west, array, east], "lon")


@pytest.fixture(scope="module")
def holed(spark, tmp_path_factory):
    array = cube(1, 0.1)
    return array, stored(spark, tmp_path_factory.mktemp("holed"), array, "holed")


@pytest.mark.parametrize(("reducer", "model"), [("avg", np.nanmean), ("max", np.nanmax)])
def test_neighbourhoods_skip_nulls_and_cross_the_date_line(spark, holed, reducer, model):
    array, name = holed
    padded = np.pad(array.to_numpy(), [(0, 0), (0, 0), (2, 2)], "wrap")
    expected = scipy.ndimage.generic_filter(padded, model, (1, 3, 5), mode="constant", cval=np.nan)

    found = nd.grids.window(spark, name, "v", reducer, {"lat": (-1, 2), "lon": (-2, 3)}, "lon")

    np.testing.assert_allclose(values(found, array), expected[..., 2:-2], rtol=1e-13)


@pytest.mark.parametrize("method", ["nearest", "linear"])
@pytest.mark.parametrize("wrap", [None, "lon"])
def test_regridding_equals_interp(spark, holed, method, wrap):
    array, name = holed
    random = np.random.default_rng(2)
    lon = np.array([179.0, -180, 10, 20, *random.uniform(-170, 170, 6)])
    grid = {"lat": np.array([-90.0, 90, 91, *random.uniform(-90, 90, 7)]), "lon": lon}
    expected = (around(array) if wrap else array).interp(grid, method=method)

    found = nd.grids.regrid(spark, name, "v", grid, method, wrap)

    assert found.count() == expected.size
    np.testing.assert_allclose(values(found, expected), expected, rtol=1e-13)


def areas(lat):
    edges = np.clip([180, *(lat[1:] + lat[:-1]) / 2, -180][:: int(np.sign(lat[0]))], -90, 90)
    edges[1:-1] = (lat[1:] + lat[:-1]) / 2
    return np.abs(np.diff(np.sin(np.radians(edges))))[:, None]


@pytest.mark.parametrize("step", [7.5, 36])
def test_conservative_regridding_keeps_the_integral(spark, tmp_path, step):
    array = cube(3, 0)
    name = stored(spark, tmp_path, array, "whole")
    grid = {"lat": np.arange(-90 + step / 2, 90, step), "lon": np.arange(1.0, 360, step)}
    like = xr.Dataset(coords={"step": array.step, **grid})

    found = values(nd.grids.regrid(spark, name, "v", grid, "conservative", "lon"), like)

    before = (array.to_numpy() * areas(array.lat.to_numpy())).sum((1, 2)) * 20
    np.testing.assert_allclose((found * areas(grid["lat"])).sum((1, 2)) * step, before, rtol=1e-12)


def test_conservative_regridding_weighs_only_cells_with_values(spark, holed):
    array, name = holed
    expected = array.coarsen(lon=3).mean()

    found = nd.grids.regrid(spark, name, "v", {"lon": expected.lon}, "conservative")

    np.testing.assert_allclose(values(found, expected), expected, rtol=1e-13)


@pytest.mark.parametrize("method", ["nearest", "linear"])
@pytest.mark.parametrize("named", [["lat", "lon"], DIMS])
def test_stations_and_tracks_equal_pointwise_interp(spark, holed, method, named):
    array, name = holed
    random = np.random.default_rng(4)
    ranges = {"step": (0, 2), "lat": (-92, 92), "lon": (-180, 180)}
    points = pd.DataFrame({dim: random.uniform(*ranges[dim], 300) for dim in named})
    expected = around(array).interp({dim: ("id", points[dim]) for dim in named}, method=method)

    frame = spark.createDataFrame(points.rename_axis("id").reset_index())
    found = nd.grids.sample(spark, name, "v", frame, method, "lon").orderBy("id", "step")

    np.testing.assert_allclose(
        found.toPandas().v.astype(float), expected.transpose("id", ...).values.ravel(), rtol=1e-13
    )


def test_a_sparse_array_is_filled_and_regridded_as_its_dense_form(spark, holed):
    array, name = holed
    spark.sql(f"CREATE OR REPLACE ARRAY sparse AS SELECT * FROM {name} WHERE v > 275")
    dense = array.where(array > 275)
    expected = dense.interp(lon=[-33.0, 101.0])

    means = nd.grids.filled(spark, "sparse", 0, {"step": (1, None)}).groupBy("lon").avg("v")
    found = nd.grids.regrid(spark, "sparse", "v", {"lon": [-33.0, 101.0]})

    np.testing.assert_allclose(
        [row[1] for row in means.orderBy("lon").collect()], dense[1:].fillna(0).mean(DIMS[:2])
    )
    np.testing.assert_allclose(values(found, expected), expected, rtol=1e-13)
