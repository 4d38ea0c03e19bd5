"""Writes sets of files, Zarr's variants and single-cell files, and what their libraries read.

It replaces interchange/src/test/resources/sets. Each expectation is a path, its options, and the
result's columns with the cells in row-major order.
"""

import gzip
import json
import shutil
import warnings
from pathlib import Path

import anndata
import cftime
import h5py
import netCDF4
import numcodecs
import numpy as np
import pandas as pd
import scipy.sparse
import xarray as xr
import zarr
from zarr.codecs import numcodecs as codecs

OUT = Path(__file__).resolve().parents[1] / "resources/sets"
RANDOM = np.random.default_rng(11)
EXPECTED = []


def plain(value):
    if pd.isna(value):
        return None
    if isinstance(value, pd.Timestamp):
        return value.value // 1000
    if isinstance(value, cftime.datetime):
        return float(cftime.date2num(value, "days since 2000-01-01"))
    return value.decode() if isinstance(value, bytes) else value


def expect(path, table, **options):
    if isinstance(table, xr.Dataset):
        order = max((each.dims for each in table.data_vars.values()), key=len)
        table = table.to_dataframe(order).reset_index()
    columns = {name: [plain(cell) for cell in table[name].tolist()] for name in table}
    EXPECTED.append({"path": path, "options": options, "columns": columns})


def grid(days=(0, 1), lat=(30.1, 20.1, 10.1), names=("t",), dtype="f4"):
    shape = (len(days), len(lat))
    return xr.Dataset(
        {name: (("time", "lat"), RANDOM.integers(99, size=shape).astype(dtype)) for name in names},
        {"time": pd.Timestamp("2020-01-01") + pd.to_timedelta(days, "D"), "lat": list(lat)},
    )


def save(folder, parts, encodings=None):
    """Writes the parts, and returns them as they read back."""
    (OUT / folder).mkdir()
    paths = [OUT / folder / f"{number}.nc" for number in range(len(parts))]
    for part, path, encoding in zip(parts, paths, encodings or [None] * len(parts), strict=True):
        part.to_netcdf(path, format="NETCDF3_CLASSIC", encoding=encoding)
    return [xr.load_dataset(path) for path in paths]


def combined(parts):
    return xr.combine_by_coords(parts, join="outer", compat="no_conflicts", data_vars="all")


def sets():
    packing = {"t": {"dtype": "i2", "scale_factor": 0.25, "_FillValue": -1}}
    parts = save("packed", [grid((2, 3)), grid(), grid((4,), dtype="i2")], [None, packing, None])
    expect("packed", combined(parts))

    parts = [grid(), grid((2, 3)), grid((1, 2, 3, 4), names=("pr",))]
    parts[2]["pr"] = parts[2].pr.T
    parts = save("variables", [*parts, grid(names=("height",)).isel(time=0, drop=True)])
    expect("variables", xr.merge([combined(parts[:2]), *parts[2:]], join="outer", compat="equals"))
    expect("variables", parts[2], variables="pr")

    steps = [grid((day,)).isel(time=0).assign_coords(height=2.0) for day in (5, 3, 4)]
    expect(
        "scalar_time",
        xr.concat(save("scalar_time", steps), "time").sortby("time").drop_vars("height"),
    )

    members = [grid(days).assign_coords(member=n) for n in (2, 1) for days in ((0, 1), (2,))]
    expect("members", combined([each.expand_dims("member") for each in save("members", members)]))

    expect("bands", combined(save("bands", [grid(lat=(0.0, -9.0)), grid()])))

    parts = save("noise", [grid(lat=np.float32([30.1, 20.1, 10.1])), grid((2, 3))])
    expect("noise", xr.concat(parts[::-1], "time", join="override").sortby("time"))

    parts = save("overlap", [grid((0, 1, 2)), grid((1, 2, 4)), grid((2, 3))])
    for keep in ("first", "last"):
        whole = xr.concat(parts, "time").drop_duplicates("time", keep=keep).sortby("time")
        expect("overlap", whole, overlap=keep)

    lists = [xr.Dataset({"v": ("station", RANDOM.random(n))}) for n in (3, 2)]
    expect("stations", xr.concat(save("stations", lists), "station"), join_along="station")

    for folder, other in (("epochs", "365_day"), ("calendars", "360_day")):
        parts = [
            grid().assign_coords(time=("time", counts, {"units": units, "calendar": calendar}))
            for counts, units, calendar in (
                ([424, 425], "days since 2000-01-01", "noleap"),
                ([6, 1416], "hours since 2000-01-01 12:00", other),
            )
        ]
        parts = save(folder, parts)
        if folder == "epochs":
            expect(folder, combined(parts))
    save("shifted", [grid(), grid((2, 3), lat=(30.11, 20.11, 10.11))])
    save("apart", [grid(), grid((2, 3), lat=(0.0, -9.0))])
    parts = [grid(), grid((2, 3))]
    parts[0].t.attrs["units"], parts[1].t.attrs["units"] = "K", "degC"
    save("units", parts)


def conventions():
    with netCDF4.Dataset(OUT / "letters.nc", "w", format="NETCDF3_CLASSIC") as file:
        file.createDimension("y", 2)
        file.createDimension("x", 3)
        file.createVariable("v", "i4", ("y", "x"))[:] = np.arange(6).reshape(2, 3)
        file.createVariable("flag", "S1", ("y", "x"))[:] = [list("abc"), list("def")]
    expect("letters.nc", xr.load_dataset(OUT / "letters.nc"))
    ranged = grid()
    ranged.t.attrs["valid_range"] = [200.0, 300.0]
    expect("ranged", save("ranged", [ranged])[0], valid_range="false")
    expect("ranged", ranged.where(False))


def zarr_stores():
    for version in (2, 3):
        data = grid(range(4))
        tree = xr.DataTree.from_dict(
            {"/": data.drop_vars("t"), "/a/b": data.drop_vars(data.coords)}
        )
        name = f"tree{version}.zarr"
        tree.to_zarr(OUT / name, zarr_format=version)
        expect(name, data)
        expect(name + "/a/b", data)
        # Only the consolidated copy is left.
        for file in ("zarr.json", ".zarray", ".zattrs"):
            (OUT / name / "lat" / file).unlink(missing_ok=True)

    with zarr.storage.ZipStore(OUT / "stored.zip", mode="w") as store:
        data.to_zarr(store, encoding={"t": {"chunks": (1, 2), "shards": (2, 4)}})
    expect("stored.zip", data)
    data.to_zarr(OUT / "folder.zarr", encoding={"t": {"chunks": (1, 2), "shards": (2, 4)}})
    shutil.make_archive(OUT / "deflated", "zip", OUT, "folder.zarr")
    shutil.rmtree(OUT / "folder.zarr")
    expect("deflated.zip", data)

    for name, dimensions, options in (
        ("named", ["x"], {}),
        ("bare", None, {"nan_as_null": "true"}),
    ):
        array = zarr.create_array(
            OUT / f"{name}.zarr",
            shape=4,
            chunks=2,
            dtype="f4",
            fill_value=np.nan,
            dimension_names=dimensions,
        )
        array[:2] = [1, np.nan]
        expect(
            f"{name}.zarr",
            pd.DataFrame({"x" if dimensions else "dim_0": range(4), "value": array[:]}),
            **options,
        )


def zarr_filters():
    scaled = {"offset": 270, "scale": 7, "astype": "i2"}
    filters = {
        "bitround": ("f4", [("BitRound", {"keepbits": 9})]),
        "quantize": ("f8", [("Quantize", {"digits": 2, "dtype": "f8"})]),
        "delta": ("i4", [("Delta", {"dtype": "i4", "astype": "i2"})]),
        "real_delta": ("f4", [("Delta", {"dtype": "f4"})]),
        "real_scaled": ("f4", [("FixedScaleOffset", {"offset": 0.1, "scale": 3.3, "dtype": "f4"})]),
        "both": (
            "f4",
            [("FixedScaleOffset", scaled | {"dtype": "f4"}), ("Delta", {"dtype": "i2"})],
        ),
        "wider": ("i2", [("AsType", {"decode_dtype": "i2", "encode_dtype": "f8"})]),
    }
    for version, library in ((2, numcodecs), (3, codecs)):
        name = f"filters{version}.zip"
        table = {"dim_0": range(300)}
        with zarr.storage.ZipStore(OUT / name, mode="w") as store:
            group = zarr.create_group(store, zarr_format=version)
            for key, (dtype, steps) in filters.items():
                chain = [getattr(library, step)(**settings) for step, settings in steps]
                values = RANDOM.normal(280, 20, 300).astype(dtype)
                table[key] = group.create_array(key, data=values, chunks=(256,), filters=chain)[:]
        expect(name, pd.DataFrame(table))


def entries(matrix, rows, columns, names):
    """The cells of a matrix: its entries if it is sparse."""
    dense = matrix.toarray() if scipy.sparse.issparse(matrix) else matrix
    i, j = np.nonzero(dense if dense is not matrix else np.ones_like(dense))
    cells = (np.array(rows)[i], np.array(columns)[j], dense[i, j])
    return pd.DataFrame(dict(zip(names, cells, strict=True)))


def single_cell():
    counts = (RANDOM.integers(1, 9, (6, 40)) * (RANDOM.random((6, 40)) < 0.4)).astype("f4")
    counts[[0, 3]] = 0
    barcodes, genes = [f"C{5 - n}" for n in range(6)], [f"G{n}" for n in range(40)]
    obs = pd.DataFrame(
        {
            "kind": pd.Categorical(["B", None, "T", "T", "B", "NK"]),
            "kept": [True, False, True, True, False, True],
            "age": pd.array([1, None, 3, 4, None, 6], "Int32"),
            "depth": RANDOM.random(6),
        },
        barcodes,
    )
    data = anndata.AnnData(
        scipy.sparse.csr_matrix(counts), obs, pd.DataFrame({"n": range(40)}, genes)
    )
    data.raw = data.copy()
    data = data[:, :30].copy()
    data.layers = {"by_gene": data.X.tocsc() * 2, "dense": data.X.toarray() + 1}
    data.obsm["pca"] = RANDOM.random((6, 2))
    data.write_h5ad(OUT / "cells.h5ad", compression="lzf")
    axes = ["barcode", "feature"]
    expect("cells.h5ad", entries(data.X, barcodes, genes, [*axes, "value"]))
    expect("cells.h5ad", entries(data.raw.X, barcodes, genes, [*axes, "value"]), variables="raw/X")
    for name, path in (("by_gene", "layers/by_gene"), ("dense", "dense")):
        table = entries(data.layers[name], barcodes, genes, [*axes, name])
        expect("cells.h5ad", table, variables=path)
    table = entries(data.obsm["pca"], barcodes, [0, 1], ["barcode", "dim_1", "pca"])
    expect("cells.h5ad", table, variables="pca")
    expect("cells.h5ad", obs.reset_index(names="barcode"), variables="obs")
    expect("cells.h5ad", obs[["kind"]].reset_index(names="barcode"), variables="obs/kind")
    expect("cells.h5ad", data.var.reset_index(names="feature"), variables="var")

    matrix = scipy.sparse.csc_matrix(counts.T.astype("i4"))
    with h5py.File(OUT / "genomes.h5", "w") as file:
        for genome in ("hg19", "mm10"):
            lists = {key: getattr(matrix, key) for key in ("data", "indices", "indptr", "shape")}
            lists["barcodes"] = np.array(["C0", *barcodes[1:]], "S")
            lists["genes"] = np.array(genes, "S")
            lists["gene_names"] = np.array([genome + gene for gene in genes], "S")
            for key, values in lists.items():
                file.create_dataset(f"{genome}/{key}", data=values)
    table = entries(matrix, genes, range(6), ["feature", "barcode_index", "value"])
    table["feature_name"] = "mm10" + table.feature
    table["barcode"] = np.array(["C0", *barcodes[1:]])[table.barcode_index]
    expect("genomes.h5", table, variables="mm10")


def example():
    """The small file in a model calendar that docs/import.md queries."""
    calendar = {"units": "days since 2000-01-01", "calendar": "360_day"}
    data = xr.Dataset({"tas": ("time", np.float32([280, 281, 282, 283]))})
    data["time"] = ("time", [58.0, 59.0, 60.0, 61.0], calendar)
    data.to_netcdf(OUT.parents[4] / "examples/data/model.nc", format="NETCDF3_CLASSIC")


def main():
    # Zarr warns of what its specification lacks so far, and xarray of its changing defaults.
    warnings.simplefilter("ignore")
    shutil.rmtree(OUT, ignore_errors=True)
    OUT.mkdir()
    for write in (sets, conventions, zarr_stores, zarr_filters, single_cell, example):
        write()
    (OUT / "expected.json.gz").write_bytes(gzip.compress(json.dumps(EXPECTED).encode(), mtime=0))


if __name__ == "__main__":
    main()
