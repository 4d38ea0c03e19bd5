"""Brings a DataFrame to the driver as Arrow."""

import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import pyarrow as pa
from pyspark.sql import Column, DataFrame
from pyspark.sql import functions as sql
from pyspark.sql.types import ArrayType, BinaryType, DataType, StringType

MAX_BYTES = 512 << 20
_WIDTHS = {"boolean": 1, "byte": 1, "short": 2, "integer": 4, "float": 4, "date": 4, "decimal": 16}


class TooLargeError(ValueError):
    """The result would take more of the driver's memory than `max_bytes` allows."""


def check_size(what: str, size: int, max_bytes: int | None) -> None:
    if max_bytes is not None and size > max_bytes:
        raise TooLargeError(
            f"{what} would take about {size:,} bytes, above max_bytes={max_bytes:,}."
            " Slice or aggregate first, or raise max_bytes."
        )


def to_arrow(df: DataFrame, *, max_bytes: int | None = MAX_BYTES) -> pa.Table:
    """Collects the rows as an Arrow table, after a query that checks their size.

    `max_bytes=None` skips that query.
    """
    if max_bytes is not None:
        numbered = df.toDF(*(f"c{i}" for i in range(len(df.columns))))
        sizes = [sql.sum(_size(sql.col(each.name), each.dataType)) for each in numbered.schema]
        rows, *totals = numbered.agg(sql.count("*"), *sizes).collect()[0]
        check_size(f"{rows:,} rows", sum(total or 0 for total in totals), max_bytes)
    if hasattr(type(df), "toArrow"):
        return df.toArrow()
    # Spark 3.5 has the same under private names, in a classic session or over Spark Connect.
    from pyspark.sql.pandas.types import to_arrow_schema

    schema = to_arrow_schema(df.schema)
    frame: Any = df
    if hasattr(type(df), "_collect_as_arrow"):
        batches = frame._collect_as_arrow()
        table = pa.Table.from_batches(batches, None if batches else schema)
    else:
        client = frame.sparkSession.client
        table = client.to_table(frame._plan.to_proto(client))[0]
    return table.cast(schema)  # Times come labelled with the session's zone, not with UTC.


def write_ipc(df: DataFrame, path: str | os.PathLike[str]) -> None:
    """Writes the rows to one Arrow IPC file on the driver, holding one partition at a time.

    The file appears, or replaces an older one, only once it is whole. Executors need PyArrow.
    """

    def packed(batches: Iterable[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
        for batch in batches:
            sink = pa.BufferOutputStream()
            options = pa.ipc.IpcWriteOptions(compression="lz4")
            with pa.ipc.new_stream(sink, batch.schema, options=options) as stream:
                stream.write_batch(batch)
            yield pa.record_batch([pa.array([sink.getvalue().to_pybytes()])], ["stream"])

    schema = to_arrow(df.limit(0), max_bytes=None).schema
    partial = Path(f"{os.fspath(path)}.partial")
    try:
        with pa.ipc.new_file(str(partial), schema) as file:
            for row in df.mapInArrow(packed, "stream BINARY").toLocalIterator():
                file.write_table(pa.ipc.open_stream(row.stream).read_all().cast(schema))
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def _size(value: Column, kind: DataType) -> Column:
    """About how many bytes a value takes in Arrow."""
    if isinstance(kind, ArrayType):
        element = kind.elementType
        zero = sql.lit(0).cast("long")
        return (
            sql.coalesce(sql.aggregate(value, zero, lambda n, x: n + _size(x, element)), zero) + 4
        )
    if isinstance(kind, StringType | BinaryType):
        return sql.coalesce(sql.octet_length(value), sql.lit(0)) + 4
    return sql.lit(_WIDTHS.get(kind.typeName(), 8))
