"""Collects rows, one an entry, as a sparse matrix."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from pyspark.sql import DataFrame

from ndarray_spark._arrow import MAX_BYTES
from ndarray_spark._dense import Axis, choose_value, collect

if TYPE_CHECKING:
    import anndata
    import scipy.sparse


def to_scipy(
    df: DataFrame,
    value: str | None = None,
    dims: Sequence[str] | None = None,
    *,
    shape_of: str | None = None,
    max_bytes: int | None = MAX_BYTES,
) -> "scipy.sparse.csr_array":
    """Collects one column as a SciPy matrix in CSR form. NULL makes no entry.

    Without `shape_of`, integers from 0 are their own indices, and other coordinates are numbered
    in ascending order. The arguments are those of `to_numpy`.
    """
    table, axes = _entries(df, dims, shape_of, max_bytes)
    indices, shape = [], []
    for axis in axes:
        own = shape_of is None and axis.labels.dtype.kind == "i" and np.all(axis.labels >= 0)
        indices.append(axis.labels[axis.positions] if own else axis.positions)
        shape.append(int(axis.labels.max(initial=-1)) + 1 if own else len(axis.labels))
    return _matrix(table[_value(table, axes, value)], indices, shape)


def to_anndata(
    df: DataFrame,
    value: str | None = None,
    dims: Sequence[str] | None = None,
    *,
    shape_of: str | None = None,
    max_bytes: int | None = MAX_BYTES,
) -> "anndata.AnnData":
    """Collects the rows as an AnnData whose X is sparse.

    `dims` are the observations and the variables; by default `barcode` and `feature` if the rows
    have them. Another column goes to `obs` or `var` if it has one value for each, else to `layers`.
    """
    import anndata

    if dims is None and {"barcode", "feature"} <= set(df.columns):
        dims = ["barcode", "feature"]
    table, axes = _entries(df, dims, shape_of, max_bytes)
    chosen = _value(table, axes, value)
    indices, shape = [axis.positions for axis in axes], [len(axis.labels) for axis in axes]
    frames = [pd.DataFrame(index=pd.Index(a.labels.astype(str), object, name=a.name)) for a in axes]
    layers = {}
    for name in table.column_names:
        if name in (chosen, axes[0].name, axes[1].name):
            continue
        codes = pc.index_in(table[name], pc.unique(table[name])).to_numpy()
        for axis, frame in reversed(list(zip(axes, frames, strict=True))):
            rows = np.full(len(axis.labels), -1)
            rows[axis.positions] = np.arange(table.num_rows)
            if np.array_equal(codes[rows[axis.positions]], codes):
                frame[name] = table[name].take(pa.array(rows, mask=rows < 0)).to_numpy()
                break
        else:
            layers[name] = _matrix(table[name], indices, shape, name)
    return anndata.AnnData(_matrix(table[chosen], indices, shape), *frames, layers=layers)


def _entries(
    df: DataFrame, dims: Sequence[str] | None, shape_of: str | None, max_bytes: int | None
) -> tuple[pa.Table, list[Axis]]:
    if dims is None and len(df.columns) == 3:
        dims = df.columns[:2]
    table, axes = collect(df, dims, shape_of, max_bytes)
    if len(axes) != 2:
        raise ValueError(
            f"A matrix has two dimensions, not {[axis.name for axis in axes]}. Pass dims=[rows,"
            " columns], after slicing or aggregating any others."
        )
    return table, axes


def _value(table: pa.Table, axes: list[Axis], value: str | None) -> str:
    others = [name for name in table.column_names if name not in (axes[0].name, axes[1].name)]
    numbers = [name for name in others if _is_number(table[name])]
    return choose_value(numbers, value or ("value" if "value" in numbers else None))


def _is_number(values: pa.ChunkedArray) -> bool:
    tests = (pa.types.is_integer, pa.types.is_floating, pa.types.is_boolean, pa.types.is_decimal)
    return any(test(values.type) for test in tests)


def _matrix(
    values: pa.ChunkedArray, indices: Sequence[Any], shape: Sequence[int], name: str = ""
) -> "scipy.sparse.csr_array":
    import scipy.sparse

    if not _is_number(values):
        raise ValueError(f"{name!r} varies along both axes, and is no number. Drop it.")
    present = pc.is_valid(values).to_numpy()
    numbers = values.cast(pa.float64()) if pa.types.is_decimal(values.type) else values
    places = tuple(positions[present] for positions in indices)
    return scipy.sparse.csr_array((numbers.drop_null().to_numpy(), places), tuple(shape))
