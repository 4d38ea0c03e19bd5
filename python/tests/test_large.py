"""A Dataset five times the driver's heap. Run it alone, with NDARRAY_SMALL_DRIVER=1."""

import os
import resource
import sys

import dask.array
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from xarray.testing import assert_identical

import ndarray_spark as nd

pytestmark = pytest.mark.skipif(
    "NDARRAY_SMALL_DRIVER" not in os.environ or sys.platform != "linux",
    reason="It needs NDARRAY_SMALL_DRIVER=1, Linux and 4 GB of disk",
)


def test_dataset_larger_than_the_driver_is_stored_exported_and_sliced(spark, tmp_path):
    shape = (2496, 512, 512)
    whole = dask.array.random.default_rng(1).integers(0, 256, shape, "u1", chunks=(16, 512, 512))
    data = xr.Dataset(
        {"t": (("time", "y", "x"), whole.astype("f4") / 4)},
        {"time": pd.date_range("2020-01-01", periods=shape[0]), "y": np.arange(512) / 4},
    )
    heap = spark._jvm.Runtime.getRuntime().maxMemory()
    assert data.nbytes >= 5 * heap

    nd.store(spark, data, "large")
    spark.sql(f"EXPORT ARRAY large TO '{tmp_path}/large.zarr'")
    step = nd.open_dataset(spark, "large").sel(time="2023-05-06").load()

    read = last_query_metric(spark, "tiles read")
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss << 10
    tiles = spark.sql("SELECT * FROM NDARRAY_TILES('large')")
    needed = tiles.where("TIMESTAMP '2023-05-06 00:00:00Z' BETWEEN time_min AND time_max").count()
    print(f"{data.nbytes=} {heap=} {peak=} {read=} {tiles.count()=}")
    assert 0 < read == needed
    assert peak < data.nbytes / 5
    assert_identical(step, data.sel(time="2023-05-06"))
    assert_identical(xr.open_zarr(tmp_path / "large.zarr"), data)


def last_query_metric(spark, name):
    spark._jsc.sc().listenerBus().waitUntilEmpty()
    store = spark._jsparkSession.sharedState().statusStore()
    query = store.executionsList().last()
    values = store.executionMetrics(query.executionId()).toList()
    pairs = dict(values.apply(i).toString()[1:-1].split(",", 1) for i in range(values.size()))
    metrics = [query.metrics().apply(i) for i in range(query.metrics().size())]
    wanted = next(each for each in metrics if each.name() == name)
    return int(pairs[str(wanted.accumulatorId())].replace(",", ""))
