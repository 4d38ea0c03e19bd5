"""Files written by others, cell for cell against the libraries that their users read them with."""

import gzip
from pathlib import Path

import netCDF4
import numpy as np
import pandas as pd
import pytest
import scipy.io
import xarray as xr
import zarr
from numpy.testing import assert_array_equal

import ndarray_spark as nd

DATA = Path(__file__).resolve().parents[3] / "shared/data"
pytestmark = pytest.mark.skipif(not DATA.is_dir(), reason=f"The sample data is not at {DATA}")
ZARR = sorted(
    str(path.parent.relative_to(DATA))
    for name in (".zarray", "zarr.json")
    for path in DATA.glob(f"zarr/**/{name}")
)


@pytest.mark.parametrize(
    ("name", "variables"),
    [
        ("netcdf3/reduced.nc", ["sst", "anom", "err", "ice"]),
        ("netcdf3/bcsd_obs_1999.nc", ["pr", "tas"]),
        ("netcdf4/A1B_north_america.nc", ["air_temperature"]),
        ("netcdf4/nemo_1m_20150101-20150201_grid-T.nc", ["tos"]),
    ],
)
def test_stored_netcdf_equals_netcdf4(spark, name, variables):
    spark.sql(f"CREATE OR REPLACE ARRAY sample FROM '{DATA / name}'")

    with netCDF4.Dataset(DATA / name) as file:
        dims = file[variables[0]].dimensions
        ours = nd.to_xarray(spark.table("sample"), dims, max_bytes=None)
        assert set(variables) <= set(ours.data_vars)
        for key in set(ours.variables) & set(file.variables):
            theirs = file[key]
            expected = theirs[...]
            if ours[key].dtype.kind == "M":
                dates = netCDF4.num2date(expected, theirs.units, theirs.calendar)
                expected = np.array([date.isoformat() for date in dates], "M8[us]")
            found = ours[key].isel(
                {dim: 0 for dim in ours[key].dims if dim not in theirs.dimensions}
            )
            assert found.dtype == expected.dtype, key
            assert_array_equal(
                found, expected.filled(np.nan) if np.ma.is_masked(expected) else expected, key
            )


@pytest.mark.parametrize("name", ZARR)
def test_zarr_equals_zarr_python(spark, name):
    expected = zarr.open_array(DATA / name, mode="r")[...]

    rows = spark.sql(f"SELECT * FROM NDARRAY_READ('{DATA / name}')")

    assert_array_equal(nd.to_numpy(rows, "value", rows.columns[:-1], max_bytes=None), expected)


@pytest.mark.parametrize("name", sorted(str(p.relative_to(DATA)) for p in DATA.glob("netcdf*/*")))
def test_netcdf_round_trips(spark, tmp_path, name):
    # Bounds of a curvilinear grid are too large to be kept beside it.
    source = xr.open_dataset(DATA / name, drop_variables=["bounds_lon", "bounds_lat"])

    spark.sql(f"CREATE OR REPLACE ARRAY sample FROM '{DATA / name}'")

    for version in (2, 3):
        spark.sql(f"EXPORT ARRAY sample TO '{tmp_path}/{version}' WITH (zarr_format = {version})")
        xr.testing.assert_identical(xr.open_zarr(tmp_path / str(version)), source)
    xr.testing.assert_identical(nd.open_dataset(spark, "sample"), source)


@pytest.mark.parametrize("name", ZARR)
def test_zarr_round_trips(spark, tmp_path, name):
    spark.sql(f"CREATE OR REPLACE ARRAY sample FROM '{DATA / name}'")
    spark.sql(f"EXPORT ARRAY sample TO '{tmp_path}/out'")

    found = xr.open_zarr(tmp_path / "out")["value"]
    assert_array_equal(found, zarr.open_array(DATA / name, mode="r")[...])


def test_stored_tenx_equals_scipy(spark):
    folder = DATA / "tenx"
    matrix = scipy.io.mmread(folder / "matrix.mtx.gz", spmatrix=False)
    features, barcodes = (
        [line.split("\t") for line in gzip.decompress(path.read_bytes()).decode().splitlines()]
        for path in (folder / "features.tsv.gz", folder / "barcodes.tsv.gz")
    )

    spark.sql(f"CREATE OR REPLACE ARRAY sample FROM '{folder}'")

    assert sorted(tuple(row) for row in spark.table("sample").collect()) == sorted(
        (features[row][0], barcodes[col][0], value, *features[row][1:])
        for row, col, value in zip(matrix.row, matrix.col, matrix.data, strict=True)
    )
    cells = nd.to_anndata(spark.table("sample"), shape_of="sample")
    assert_array_equal(cells.X.toarray(), matrix.toarray().T)
    assert list(cells.var_names) == [feature[0] for feature in features]


def read_both(spark, name, header=True, **options):
    reader = spark.read.format("ndarray_csv").options(header=header, timeZone="UTC", **options)
    theirs = pd.read_csv(DATA / name, header=0 if header else None, float_precision="round_trip")
    return nd.to_xarray(reader.load(str(DATA / name)), [], max_bytes=None), theirs


def as_times(column, **how):
    return pd.to_datetime(column, utc=True, **how).dt.tz_localize(None)


def test_earthquakes_with_mixed_dates_equal_pandas(spark):
    ours, theirs = read_both(spark, "points/earthquakes-23k.csv")

    theirs["Date"] = as_times(theirs["Date"], format="mixed")
    assert len(theirs) == 23412
    for name in theirs:
        assert_array_equal(ours[name], theirs[name], name)


@pytest.mark.parametrize(
    "name", ["sse_600519_20230201_snapshot.csv", "20211201snapshot_30stocks.zip"]
)
def test_folded_order_books_equal_pandas(spark, name):
    ours, theirs = read_both(spark, f"orderbook/{name}", fold_columns=True)

    if "DateTime" in theirs:
        theirs["DateTime"] = as_times(theirs["DateTime"], format="%Y.%m.%dT%H:%M:%S.%f")
    assert ours.BidPrice.shape == (len(theirs), 10)
    assert sum(each.size for each in ours.values()) == theirs.size
    for key, found in ours.items():
        levels = [f"{key}{level}" for level in range(51) if f"{key}{level}" in theirs]
        assert_array_equal(found, theirs[levels or key], key)


def test_lobster_files_without_headers_equal_pandas(spark):
    name = "orderbook/MSFT_2012-06-21_34200000_37800000_{}_50.csv"

    book, theirs = read_both(spark, name.format("orderbook"), False, fold_repeating="ap,av,bp,bv")
    assert_array_equal(np.stack(list(book.values()), axis=2).reshape(1000, 200), theirs)

    messages, theirs = read_both(spark, name.format("message"), False)
    assert_array_equal(np.stack(list(messages.values()), axis=1), theirs)
