"""NDArray for Apache Spark: sessions, Column functions, and NumPy, xarray and Arrow in and out."""

from ndarray_spark import functions, grids
from ndarray_spark._arrow import TooLargeError, to_arrow, write_ipc
from ndarray_spark._dense import to_numpy, to_xarray
from ndarray_spark._lazy import open_dataset
from ndarray_spark._rows import array_options, from_xarray
from ndarray_spark._session import session, settings
from ndarray_spark._sparse import to_anndata, to_scipy
from ndarray_spark._store import store

__all__ = [
    "TooLargeError",
    "array_options",
    "from_xarray",
    "functions",
    "grids",
    "open_dataset",
    "session",
    "settings",
    "store",
    "to_anndata",
    "to_arrow",
    "to_numpy",
    "to_scipy",
    "to_xarray",
    "write_ipc",
]
