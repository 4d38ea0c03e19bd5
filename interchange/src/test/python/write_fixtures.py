"""Writes the importers' test files, and what the reference libraries read back from them.

Run it from anywhere with the packages of python/requirements-dev.txt. It replaces
interchange/src/test/resources/sources and examples/data/sst.nc.
"""

import gzip
import json
import shutil
import warnings
from pathlib import Path

import netCDF4
import numcodecs
import numpy as np
import scipy.io
import scipy.sparse
import xarray as xr
import zarr
from zarr.codecs import BloscCodec, BytesCodec, Crc32cCodec, GzipCodec, TransposeCodec, ZstdCodec

ROOT = Path(__file__).resolve().parents[4]
OUT = ROOT / "interchange/src/test/resources/sources"
RANDOM = np.random.default_rng(7)
EXPECTED = {}


def cells(values):
    """Row-major values as JSON holds them: None if masked, times in microseconds."""
    values = np.ma.asarray(values)
    if values.dtype.kind == "M":
        micros = values.data.astype("M8[us]")
        values = np.ma.array(micros.astype("i8"), mask=np.isnat(micros) | values.mask)
    return [cell.decode() if isinstance(cell, bytes) else cell for cell in values.ravel().tolist()]


def read_netcdf(variable):
    values = variable[...]
    if variable.dtype == "S1":
        return netCDF4.chartostring(np.ma.filled(values, b"")), variable.dimensions[:-1]
    if variable.dtype is str:  # netCDF4 masks no strings; xarray does.
        values = np.ma.array(values, mask=values == getattr(variable, "_FillValue", None))
    calendar = getattr(variable, "calendar", "standard")
    if " since " in getattr(variable, "units", "") and calendar != "360_day":
        dates = netCDF4.num2date(values, variable.units, calendar)
        values = np.array([date.isoformat() for date in dates], "M8[us]")
    return values, variable.dimensions


def expect_netcdf(name, dimensions, variables):
    with netCDF4.Dataset(OUT / name) as file:
        shape = [len(file.dimensions[each]) for each in dimensions]
        EXPECTED[name] = {}
        for path in variables:
            values, own = read_netcdf(file[path])
            values = np.ma.asarray(values).transpose([own.index(d) for d in dimensions if d in own])
            spread = [n if d in own else 1 for d, n in zip(dimensions, shape, strict=True)]
            index = np.broadcast_to(np.arange(values.size).reshape(spread), shape)
            EXPECTED[name][path.split("/")[-1]] = cells(values.ravel()[index.ravel()])


def add(file, name, dtype, dimensions, values=None, attributes=None, **storage):
    variable = file.createVariable(name, dtype, dimensions, **storage)
    variable.set_auto_maskandscale(False)
    variable.setncatts(attributes or {})
    if values is not None:
        variable[: len(values)] = values
    return variable


def extremes(dtype, shape):
    limits = np.iinfo(dtype)
    values = RANDOM.integers(limits.min + 3, limits.max - 3, shape, dtype=dtype)
    values.flat[0] = limits.min
    values.flat[1] = limits.max - (np.dtype(dtype).kind == "u") * 2
    return values


def weather(name, file_format, days=(0, 1 / 24, 31, 59.5, 90), north=60.0):
    """Packed, masked, transposed and partly written variables over a descending latitude."""
    grid, shape = ("time", "lat", "lon"), (len(days), 3, 7)
    chunked = {"chunksizes": (2, 2, 3), "zlib": True} if file_format.startswith("NETCDF4") else {}
    with netCDF4.Dataset(OUT / name, "w", format=file_format) as file:
        for dimension, length in (("time", None), ("lat", 3), ("lon", 7), ("nv", 2), ("chars", 5)):
            file.createDimension(dimension, length)
        since = {"units": "days since 2020-01-01 06:00:00", "bounds": "time_edges"}
        add(file, "time", "f8", ("time",), days, since)
        add(file, "time_edges", "f8", ("time", "nv"), np.zeros((len(days), 2)))
        add(file, "lat", "f4", ("lat",), [north, 20.5, -10.25], {"units": "degrees_north"})
        add(file, "lon", "i4", ("lon",), np.arange(-30, 40, 10))
        raw = RANDOM.integers(-5, 3000, shape).astype("i2")
        raw[:, 1, 2:4] = -999
        packing = {"scale_factor": np.float32(0.01), "add_offset": np.float32(273.15)}
        units = {"units": "°K", "long_name": "Air temperature"}
        add(file, "temp", "i2", grid, raw, packing | units, fill_value=-999, **chunked)
        add(file, "wide", "i4", grid, raw, {"scale_factor": 0.1, "missing_value": np.int32(-999)})
        add(file, "ranged", "i2", grid, raw, {"valid_range": np.array([0, 2000], "i2")})
        add(file, "octets", "i1", grid, raw.astype("i1") & ~1, {"_Unsigned": "true"})
        rain = RANDOM.random((2, 3, 7)).astype("f4")
        rain[0, 0, :3] = np.nan, -0.0, np.inf
        add(file, "rain", "f4", grid, rain, **chunked)
        add(file, "height", "f8", ("lon", "lat"), RANDOM.random((7, 3)))
        zones = np.array(["polar", "warm", ""], "S5").view("S1").reshape(3, 5)
        add(file, "zone", "S1", ("lat", "chars"), zones)
        add(file, "crs", "i4", ())
    names = ["temp", "wide", "ranged", "octets", "rain", "height", "zone"]
    expect_netcdf(name, grid, [*grid, *names])


def netcdf4_types():
    grid, shape = ("station", "n"), (5, 40)
    with netCDF4.Dataset(OUT / "types.nc", "w") as file:
        file.createDimension("station", 5)
        file.createDimension("n", 40)
        add(file, "station", str, ("station",), np.array(["Åre", "b", "", "d", "a"], object))
        for dtype in ("i2", "u2", "i4", "u4", "i8", "u8"):
            add(file, dtype, dtype, grid, extremes(dtype, shape), fletcher32=True)
        steps = np.arange(200).reshape(shape) // 9 * 0.5
        add(file, "big", ">f8", grid, steps, endian="big")
        add(file, "zstd", "f4", grid, steps, compression="zstd", chunksizes=(2, 33))
        add(file, "blosc", "f8", grid, steps, compression="blosc_lz4")
        add(file, "unwritten", "f4", grid)
        add(file, "words", str, grid, steps.astype(str).astype(object), chunksizes=(2, 7))
        # Groups with few members and with many store their names differently.
        deep = file.createGroup("deep")
        for number, (group, name) in enumerate(
            [(file, "温度"), (file, "湿度"), (deep, "é"), (deep, "à")]
        ):
            add(group, name, "f4", grid, steps + number)
        add(file, "maybe", str, ("station",), np.array(["x"], object), fill_value="NA")
        names = [*file.variables, "deep/é", "deep/à"]
    expect_netcdf("types.nc", grid, names)


def netcdf_times():
    units = {
        "ncep": ("hours since 1-1-1 00:00:0.0", "standard", [17522904, 17522910.5]),
        "proleptic": ("days since 0001-01-01", "proleptic_gregorian", [730000, 730001.25]),
        "zoned": ("minutes since 1992-10-8 15:15:42.5 -06:00", "gregorian", [-1, 1e6]),
        "iso": ("seconds since 1970-01-01T00:00:00Z", "standard", [-0.25, 1.6e9]),
        "model": ("days since 2000-01-01", "360_day", [59, 60]),
    }
    with netCDF4.Dataset(OUT / "times.nc", "w", format="NETCDF3_CLASSIC") as file:
        file.createDimension("n", 2)
        for name, (unit, calendar, values) in units.items():
            add(file, name, "f8", ("n",), values, {"units": unit, "calendar": calendar})
    expect_netcdf("times.nc", ("n",), units)


def netcdf_oddities():
    with netCDF4.Dataset(OUT / "one_record.nc", "w", format="NETCDF3_CLASSIC") as file:
        file.createDimension("n", None)
        file.createDimension("x", 3)
        add(file, "x", "f4", ("x",), [1, 1, 2])
        add(file, "unpadded", "i2", ("n", "x"), np.arange(12).reshape(4, 3))
    expect_netcdf("one_record.nc", ("n", "x"), ["unpadded", "x"])
    with netCDF4.Dataset(OUT / "refused.nc", "w") as file:
        file.createDimension("x", 64)
        file.createDimension("y", 2)
        add(file, "fine", "i4", ("x",), np.arange(64))
        add(file, "other", "i4", ("y",), [1, 2])
        add(file, "squeezed", "i4", ("x",), np.arange(64), compression="szip")
        pair = file.createCompoundType(np.dtype([("re", "f4"), ("im", "f4")]), "pair")
        file.createVariable("pairs", pair, ("x",))


def expect_zarr(name):
    store = zarr.open(OUT / name, mode="r")
    arrays = {"value": store} if isinstance(store, zarr.Array) else dict(store.arrays())
    EXPECTED[name] = {key: cells(np.asarray(arrays[key][...]).tolist()) for key in sorted(arrays)}
    for key, array in arrays.items():
        if array.dtype.kind in "Mu":
            EXPECTED[name][key] = cells(array[...])


def zarr_codecs():
    """Long enough for several blosc blocks, with a short last one and matches that reach far."""
    values = np.tile(RANDOM.integers(0, 50, 2300), 9)[:20_003].astype("<i4") * 257
    group = zarr.open_group(OUT / "codecs.zarr", mode="w", zarr_format=2)
    compressors = {
        f"{name}_{shuffle}": numcodecs.Blosc(name, 9, shuffle, blocksize=size)
        for name, shuffle, size in (
            ("blosclz", 0, 0),
            ("blosclz", 1, 4096),
            ("lz4", 1, 16384),
            ("lz4hc", 2, 0),
            ("zlib", 2, 40000),
            ("zstd", 1, 32768),
        )
    }
    compressors |= {"lz4": numcodecs.LZ4(), "zlib": numcodecs.Zlib(), "zstd": numcodecs.Zstd()}
    for name, compressor in compressors.items():
        filters = [numcodecs.Shuffle(4)] if name == "zlib" else None
        group.create_array(
            name, data=values, chunks=(20_003,), compressors=compressor, filters=filters
        )
    expect_zarr("codecs.zarr")


def zarr_types(version):
    name, shape = f"types_v{version}.zarr", (3, 5)
    group = zarr.open_group(OUT / name, mode="w", zarr_format=version)
    counts = np.arange(15).reshape(shape)
    arrays = {dtype: (extremes(dtype, shape), 7) for dtype in ("i1", "u1", "u2", "i8", "u8")}
    arrays |= {
        "half": ((counts * 1e-5 - 3e-5).astype("f2"), -1.5),
        "double": (counts / 7, np.nan),
        "zero": (counts.astype("f4"), 0),
        "flag": (counts % 3 == 0, True),
        "unicode": (np.char.add("é", counts.astype("U2")), "?"),
        "strings": (counts.astype(str).astype(np.dtypes.StringDType()), "none"),
        "when": (np.datetime64("1969-12-31", "s") + counts * 40_000, np.datetime64("NaT")),
    }
    for key, (values, fill) in arrays.items():
        array = group.create_array(
            key, shape=shape, dtype=values.dtype, chunks=(2, 5), fill_value=fill
        )
        array[:2] = values[:2]
    expect_zarr(name)


def zarr_layouts():
    values = RANDOM.integers(1, 1000, (5, 6, 7)).astype("i4")
    common = {"shape": values.shape, "fill_value": -1}
    nested = {"name": "v2", "separator": "/"}
    turned = [TransposeCodec(order=(1, 2, 0))]
    layouts = {
        "fortran.zarr": {"zarr_format": 2, "dtype": ">i4", "order": "F", "chunks": (4, 5, 6)}
        | {"chunk_key_encoding": nested, "compressors": numcodecs.GZip()},
        "transposed.zarr": {"dtype": "i4", "chunks": (4, 5, 6), "filters": turned}
        | {"serializer": BytesCodec(endian="big"), "compressors": [GzipCodec(), Crc32cCodec()]},
        "shards_end.zarr": {"dtype": "i4", "chunks": (2, 3, 2), "shards": (4, 6, 4)}
        | {"compressors": ZstdCodec()},
        "shards_start.zarr": {"dtype": "i4", "chunks": (2, 3, 2), "filters": turned}
        | {"shards": {"shape": (4, 6, 4), "index_location": "start"}, "compressors": BloscCodec()},
    }
    for name, layout in layouts.items():
        zarr.create_array(OUT / name, **common, **layout)[:4, 3:] = values[:4, 3:]
        expect_zarr(name)
    zarr.create_array(OUT / "scalar.zarr", shape=(), dtype="f8")[...] = 2.5
    expect_zarr("scalar.zarr")


def zarr_from_xarray(version):
    name = f"xarray_v{version}.zarr"
    values = RANDOM.random((3, 4)).round(2)
    values[1, 1] = np.nan
    times = np.array(["2021-03-01T12", "2021-03-02", "2021-04-01"], "M8[ns]")
    grid = ("time", "lon")
    data = xr.Dataset(
        {"packed": (grid, values), "plain": (grid, values), "filled": (grid, values)},
        {"time": times, "lon": [0, 90, 180, 270]},
    )
    encoding = {
        "packed": {"dtype": "i2", "scale_factor": 0.01, "_FillValue": -1},
        "filled": {"_FillValue": -9999.0},
    }
    data.to_zarr(OUT / name, zarr_format=version, encoding=encoding, consolidated=False)
    frame = (
        xr.open_zarr(OUT / name, consolidated=False, chunks=None).to_dataframe(grid).reset_index()
    )
    EXPECTED[name] = {
        key: cells(np.ma.masked_invalid(column) if column.dtype.kind == "f" else column.to_numpy())
        for key, column in frame.items()
    }


def matrices():
    square = RANDOM.integers(-9, 9, (5, 5)) * (RANDOM.random((5, 5)) < 0.5)
    sparse = scipy.sparse.coo_array
    for name, matrix, options in (
        ("general.mtx", sparse(square[:3] / 7), {}),
        ("symmetric.mtx", sparse(square + square.T), {"symmetry": "symmetric"}),
        ("skew.mtx", sparse((square - square.T) / 3), {"symmetry": "skew-symmetric"}),
        ("pattern.mtx", sparse(square), {"field": "pattern"}),
        ("dense.mtx", square[:, :2] / 7, {}),
        ("dense_symmetric.mtx", square + square.T, {"symmetry": "symmetric"}),
    ):
        scipy.io.mmwrite(OUT / name, matrix, **options)
        read = scipy.io.mmread(OUT / name, spmatrix=False)
        if isinstance(read, np.ndarray):
            rows, columns, values = *np.indices(read.shape), read
        else:
            read.sum_duplicates()
            rows, columns, values = read.row, read.col, read.data
        EXPECTED[name] = {"row": cells(rows), "col": cells(columns), "value": cells(values)}


def example():
    """The small file that docs/import.md queries."""
    path = ROOT / "examples/data/sst.nc"
    path.parent.mkdir(exist_ok=True)
    lat, lon = np.arange(60, -61, -30), np.arange(0, 360, 60)
    raw = 2800 - 30 * np.abs(lat)[:, None] + 0 * lon + 50 * np.arange(3)[:, None, None]
    raw[:, 1, 1] = -999
    with netCDF4.Dataset(path, "w", format="NETCDF3_CLASSIC") as file:
        for dimension, length in (("time", None), ("lat", len(lat)), ("lon", len(lon))):
            file.createDimension(dimension, length)
        add(file, "time", "f8", ("time",), [0, 31, 60], {"units": "days since 2024-01-01"})
        add(file, "lat", "f4", ("lat",), lat, {"units": "degrees_north"})
        add(file, "lon", "f4", ("lon",), lon, {"units": "degrees_east"})
        packing = {"units": "degree_C", "scale_factor": np.float32(0.01)}
        add(file, "sst", "i2", ("time", "lat", "lon"), raw, packing, fill_value=-999)


def main():
    # Zarr warns that its string types are not yet in the version 3 specification.
    warnings.simplefilter("ignore", zarr.errors.UnstableSpecificationWarning)
    shutil.rmtree(OUT, ignore_errors=True)
    (OUT / "series").mkdir(parents=True)
    weather("classic.nc", "NETCDF3_CLASSIC")
    weather("offset64.nc", "NETCDF3_64BIT_OFFSET")
    weather("data64.nc", "NETCDF3_64BIT_DATA")
    weather("netcdf4.nc", "NETCDF4")
    weather("series/a_later.nc", "NETCDF3_CLASSIC", days=(100, 101))
    weather("series/b_earlier.nc", "NETCDF3_CLASSIC", days=(-7, -6, -5))
    weather("other_grid.nc", "NETCDF3_CLASSIC", days=(200, 201), north=61)
    netcdf4_types()
    netcdf_times()
    netcdf_oddities()
    zarr_codecs()
    zarr_layouts()
    for version in (2, 3):
        zarr_types(version)
        zarr_from_xarray(version)
    matrices()
    example()
    (OUT / "expected.json.gz").write_bytes(gzip.compress(json.dumps(EXPECTED).encode(), mtime=0))


if __name__ == "__main__":
    main()
