"""Times order-book factors in Polars and DuckDB, on sorted Parquet with one column a level.

Usage: factors.py THREADS FOLDER. Each command names a workload, and is answered with its
milliseconds and the sum of each factor. Polars uses whichever engine was quicker at first.
"""

import os
import sys
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache
from typing import Literal

THREADS, FOLDER = sys.argv[1:]
os.environ["POLARS_MAX_THREADS"] = THREADS

import duckdb  # noqa: E402
import polars as pl  # noqa: E402

from serve import serve  # noqa: E402

Engine = Literal["in-memory", "streaming"]
ENGINES: tuple[Engine, ...] = ("in-memory", "streaming")
FILES = f"{FOLDER}/*.parquet"
LEVELS = 10
WINDOW = "PARTITION BY symbol ORDER BY time"


@dataclass(frozen=True)
class Factor:
    """One value a row, as each peer spells it."""

    polars: pl.Expr
    sql: str


def total(terms: Iterable[Factor]) -> Factor:
    first, *rest = terms
    return Factor(
        sum((term.polars for term in rest), first.polars),
        "(" + " + ".join(term.sql for term in [first, *rest]) + ")",
    )


def column(name: str) -> Factor:
    return Factor(pl.col(name), name)


def size(side: str, depth: int) -> Factor:
    return total(column(f"{side}_qty{level}") for level in range(depth))


def weighted(side: str, depth: int) -> Factor:
    value = total(
        Factor(pl.col(f"{side}{i}") * pl.col(f"{side}_qty{i}"), f"{side}{i} * {side}_qty{i}")
        for i in range(depth)
    )
    weight = size(side, depth)
    return Factor(value.polars / weight.polars, f"{value.sql} / {weight.sql}")


def imbalance(depth: int) -> Factor:
    bid, ask = size("bid", depth), size("ask", depth)
    return Factor(
        (bid.polars - ask.polars) / (bid.polars + ask.polars),
        f"({bid.sql} - {ask.sql}) / ({bid.sql} + {ask.sql})",
    )


def level_flow(level: int) -> Factor:
    """The rows are sorted, so Polars shifts whole columns, which is quicker than by symbol."""
    price, qty = f"bid{level}", f"bid_qty{level}"
    now, before = pl.col(price), pl.col(price).shift()
    return Factor(
        (now >= before) * pl.col(qty) - (now <= before) * pl.col(qty).shift(),
        f"({price} >= lag({price}) OVER w)::INT * {qty}"
        f" - ({price} <= lag({price}) OVER w)::INT * lag({qty}) OVER w",
    )


def flow(depth: int) -> Factor:
    levels = total(level_flow(level) for level in range(depth))
    continues = pl.col("symbol") == pl.col("symbol").shift()
    return Factor(pl.when(continues).then(levels.polars.cast(pl.Int64)), levels.sql)


def moving(function: str, value: Factor, rows: int) -> Factor:
    rolling = {
        "avg": value.polars.rolling_mean,
        "stddev": value.polars.rolling_std,
        "max": value.polars.rolling_max,
    }[function]
    return Factor(
        rolling(rows, min_samples=1).over("symbol"),
        f"{function}({value.sql}) OVER ({WINDOW} ROWS {rows - 1} PRECEDING)",
    )


def five_minutes() -> Factor:
    value = imbalance(LEVELS)
    return Factor(
        value.polars.rolling_mean_by("time", "5m", closed="both").over("symbol"),
        f"avg({value.sql}) OVER ({WINDOW} RANGE INTERVAL 5 MINUTES PRECEDING)",
    )


def of_depth(depth: int) -> list[Factor]:
    """Ten factors."""
    last = depth - 1
    mid = Factor((pl.col("bid0") + pl.col("ask0")) / 2, "((bid0 + ask0) / 2)")
    spread = Factor(pl.col(f"ask{last}") - pl.col(f"bid{last}"), f"(ask{last} - bid{last})")
    bid, ask = size("bid", depth), size("ask", depth)
    sizes = [f"bid_qty{level}" for level in range(depth)]
    return [
        weighted("bid", depth),
        weighted("ask", depth),
        imbalance(depth),
        flow(depth),
        Factor((bid.polars / ask.polars).log(), f"ln({bid.sql} / {ask.sql})"),
        Factor(pl.max_horizontal(sizes) / bid.polars, f"greatest({', '.join(sizes)}) / {bid.sql}"),
        Factor(
            mid.polars / mid.polars.shift(depth).over("symbol") - 1,
            f"{mid.sql} / lag({mid.sql}, {depth}) OVER w - 1",
        ),
        moving("avg", imbalance(depth), 20 * depth),
        moving("stddev", imbalance(depth), 20 * depth),
        moving("max", spread, 20 * depth),
    ]


WORKLOADS = {
    "wavg": [weighted("bid", LEVELS)],
    "flow": [flow(LEVELS)],
    "moving": [moving("avg", imbalance(LEVELS), 200)],
    "slices": [weighted(side, depth) for side in ("bid", "ask") for depth in range(2, LEVELS + 1)],
    "hundred": [factor for depth in range(1, LEVELS + 1) for factor in of_depth(depth)],
    "range": [five_minutes()],
}


def polars_sums(workload: str, engine: Engine) -> Iterable[float]:
    books = pl.scan_parquet(FILES).set_sorted("symbol")
    if workload == "bars":
        price = weighted("bid", LEVELS).polars
        factors = (
            books.with_columns(price=price)
            .group_by("symbol", pl.col("time").dt.truncate("1m"))
            .agg(
                open=pl.col("price").first(),
                high=pl.col("price").max(),
                low=pl.col("price").min(),
                close=pl.col("price").last(),
            )
            .drop("symbol", "time")
        )
    else:
        factors = books.select(f.polars.alias(f"f{i}") for i, f in enumerate(WORKLOADS[workload]))
    return tuple(factors.sum().collect(engine=engine).row(0))


def timed(work: Callable[[], Iterable[float]]) -> list[float]:
    start = time.perf_counter()
    sums = list(work())
    return [(time.perf_counter() - start) * 1000, *sums]


@cache
def quicker_engine(workload: str) -> Engine:
    return min(ENGINES, key=lambda engine: timed(lambda: polars_sums(workload, engine))[0])


def in_polars(workload: str) -> list[float]:
    engine = quicker_engine(workload)
    return timed(lambda: polars_sums(workload, engine))


@cache
def connection() -> duckdb.DuckDBPyConnection:
    return duckdb.connect(
        config={"threads": THREADS, "memory_limit": "4GB", "temp_directory": f"{FOLDER}-spill"}
    )


def in_duckdb(workload: str) -> list[float]:
    if workload == "bars":
        factors = f"""
            SELECT arg_min(price, time), max(price), min(price), arg_max(price, time)
            FROM (SELECT symbol, time, {weighted("bid", LEVELS).sql} AS price FROM '{FILES}')
            GROUP BY symbol, epoch_us(time) // 60000000"""
    else:
        values = ", ".join(f"{f.sql} AS f{i}" for i, f in enumerate(WORKLOADS[workload]))
        factors = f"SELECT {values} FROM '{FILES}' WINDOW w AS ({WINDOW})"
    query = f"SELECT sum(COLUMNS(*)) FROM ({factors})"
    return timed(lambda: connection().sql(query).fetchall()[0])


if __name__ == "__main__":
    serve({"Polars": in_polars, "DuckDB": in_duckdb})
