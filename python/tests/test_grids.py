"""A climate user's SQL on generated and real files, against xarray."""

from pathlib import Path

import numpy as np
import pytest
import xarray as xr
from numpy.testing import assert_allclose, assert_array_equal

import ndarray_spark as nd

DATA = Path(__file__).resolve().parents[3] / "shared/data"

ANOMALY = """
    WITH normal AS (
      SELECT {period}(time) AS period, latitude, longitude, avg({name}) AS mean
      FROM observed GROUP BY ALL)
    SELECT time, latitude, longitude, {name} - mean AS anomaly
    FROM observed JOIN normal USING (latitude, longitude) WHERE {period}(time) = period
"""


@pytest.fixture(params=["generated", "real"])
def path(request, tmp_path):
    if request.param == "real":
        if not DATA.is_dir():
            pytest.skip(f"The sample data is not at {DATA}")
        return DATA / "netcdf3/bcsd_obs_1999.nc"
    values = np.random.default_rng(3).normal(15, 8, (2, 24, 9, 11)).astype("f4")
    values[..., :3, :4] = np.nan
    axes = {
        "time": xr.date_range("1999-01-01", periods=24, freq="ME"),
        "latitude": 33 + np.arange(9) / 8,
        "longitude": -85 + np.arange(11) / 8,
    }
    data = xr.Dataset({"tas": (list(axes), values[0]), "pr": (list(axes), values[1])}, axes)
    data.to_netcdf(tmp_path / "generated.nc", unlimited_dims=["time"])
    return tmp_path / "generated.nc"


@pytest.mark.parametrize(("name", "period"), [("tas", "quarter"), ("pr", "year")])
def test_anomaly_equals_xarray(utc, path, name, period):
    utc.sql(f"CREATE OR REPLACE ARRAY observed FROM '{path}'")
    with xr.open_dataset(path) as file:
        groups = file[name].astype("float64").groupby(f"time.{period}")
        expected = groups - groups.mean()

    found = nd.to_xarray(utc.sql(ANOMALY.format(name=name, period=period)), expected.dims).anomaly

    assert expected.isnull().any(), "The sea has no values"
    assert expected.std() > 1
    for dim in expected.dims:
        assert_array_equal(found[dim], expected[dim])
    assert_allclose(found, expected, rtol=0, atol=1e-9)
