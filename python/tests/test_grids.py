"""A climate user's SQL on real files, against xarray."""

from pathlib import Path

import pytest
import xarray as xr
from numpy.testing import assert_allclose, assert_array_equal

import ndarray_spark as nd

DATA = Path(__file__).resolve().parents[3] / "shared/data"
pytestmark = pytest.mark.skipif(not DATA.is_dir(), reason=f"The sample data is not at {DATA}")

ANOMALY = """
    WITH normal AS (
      SELECT {period}(time) AS period, latitude, longitude, avg({name}) AS mean
      FROM observed GROUP BY ALL)
    SELECT time, latitude, longitude, {name} - mean AS anomaly
    FROM observed JOIN normal USING (latitude, longitude) WHERE {period}(time) = period
"""


@pytest.fixture
def utc(spark):
    zone = spark.conf.get("spark.sql.session.timeZone")
    spark.conf.set("spark.sql.session.timeZone", "UTC")
    yield spark
    spark.conf.set("spark.sql.session.timeZone", zone)


@pytest.mark.parametrize(("name", "period"), [("tas", "quarter"), ("pr", "year")])
def test_anomaly_equals_xarray(utc, name, period):
    path = DATA / "netcdf3/bcsd_obs_1999.nc"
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
