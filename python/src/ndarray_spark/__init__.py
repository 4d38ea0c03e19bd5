"""NDArray for Apache Spark: sessions, Column functions, and NumPy, xarray and Arrow in and out."""

from ndarray_spark import functions
from ndarray_spark._arrow import TooLargeError, to_arrow, write_ipc
from ndarray_spark._dense import to_numpy, to_xarray
from ndarray_spark._rows import array_options, from_xarray
from ndarray_spark._session import session, settings

__all__ = [
    "TooLargeError",
    "array_options",
    "from_xarray",
    "functions",
    "session",
    "settings",
    "to_arrow",
    "to_numpy",
    "to_xarray",
    "write_ipc",
]
