"""The guide's ten Level-2 factors on generated and real snapshots, against pandas."""

import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import ndarray_spark as nd

ROOT = Path(__file__).resolve().parents[2]
DATA = ROOT.parent / "shared/data/orderbook"

# The time as SQL, then the stems of the bid, its size, the ask and its size.
FILES = {
    "generated.csv": ("DateTime", ["BidPrice", "BidQty", "AskPrice", "AskQty"]),
    "20211201snapshot_30stocks.zip": (
        "DateTime",
        ["BidPrice", "BidOrderQty", "OfferPrice", "OfferOrderQty"],
    ),
    "sse_600519_20230201_snapshot.csv": (
        "timestamp('2023-02-01 ' || UpdateTime)",
        ["BidPrice", "BidVolume", "AskPrice", "AskVolume"],
    ),
}


def write_books(path):
    """Three stocks whose quotes wander, with repeated times, short ladders and auctions."""
    random = np.random.default_rng(11)
    rows = 900
    seconds = pd.to_timedelta(random.integers(0, 4, rows).cumsum(), "s")
    times = (pd.Timestamp("2021-12-01 09:30") + seconds).strftime("%Y.%m.%dT%H:%M:%S.000")
    columns = {"SecurityID": random.integers(600000, 600003, rows), "DateTime": times}
    middle = 2000 + random.integers(-1, 2, (rows, 1)).cumsum(axis=0)
    for side, direction in (("Bid", -1), ("Ask", 1)):
        present = np.arange(10) < random.choice([0, 4, 10], (rows, 1), p=[0.01, 0.02, 0.97])
        cents = middle + direction * random.integers(1, 3, (rows, 10)).cumsum(axis=1)
        lots = random.integers(1, 90, (rows, 10))
        for stem, values in (("Price", cents / 100), ("Qty", 100 * lots)):
            columns |= {f"{side}{stem}{i}": level for i, level in enumerate((values * present).T)}
    pd.DataFrame(columns).to_csv(path, index=False)


def money_added(bid, size):
    """By price, over the prices that neither ladder is too short to show."""
    before = {}
    for prices, sizes in zip(bid.to_numpy(), size.to_numpy(), strict=True):
        now = {price: size for price, size in zip(prices, sizes, strict=True) if price > 0}
        lowest = max(min(now), min(before, default=0))
        shown = [price for price in {*now, *before} if price >= lowest]
        yield sum(price * (now.get(price, 0) - before.get(price, 0)) for price in shown)
        before = now


def slope_of(prices):
    steps = np.arange(len(prices)) - (len(prices) - 1) / 2
    return steps @ (prices - prices[0]) / (steps @ steps)


def weighted(values, weights):
    return (values * weights).sum(axis=1) / (values.notna() * weights).sum(axis=1)


def factors_of_one_stock(time, bid, bid_size, ask, ask_size):
    bid, bid_size = bid.where(bid > 0), bid_size.where(bid > 0)
    ask, ask_size = ask.where(ask > 0), ask_size.where(ask > 0)
    wap = (bid[0] * ask_size[0] + ask[0] * bid_size[0]) / (bid_size[0] + ask_size[0])
    imbalance = (bid_size - ask_size) / (bid_size + ask_size)
    buying = weighted(bid_size, 1 / bid.rsub(wap, axis=0))
    selling = weighted(ask_size, 1 / ask.sub(wap, axis=0))
    squares = (np.log(wap).diff() ** 2).groupby(time.dt.floor("10min"))
    sizes = np.log(ask_size[0] / bid_size[0]).replace(0, np.nan)
    tilt = weighted(imbalance, np.arange(10, 0, -1))
    before = tilt.shift().rolling(19, 1)
    deviation = before.apply(np.nanstd, raw=True)
    price = weighted(pd.concat([bid, ask], axis=1), pd.concat([bid_size, ask_size], axis=1).values)
    bids = bid_size.where(bid >= bid.shift(), 0) - bid_size.shift().where(bid <= bid.shift(), 0)
    asks = ask_size.where(ask <= ask.shift(), 0) - ask_size.shift().where(ask >= ask.shift(), 0)
    flow = (bids - asks).where((bid.diff() + ask.diff()).notna()).rolling(20, 1).sum()
    return {
        "wap": wap,
        "imbalance": imbalance,
        "pressure": np.log(buying / selling),
        "volatility": np.sqrt(squares.transform("sum").where(squares.transform("count") > 0)),
        "slope": (np.log(ask[0] / bid[0]) / sizes).rolling(20, 1).mean(),
        "soir": ((tilt - before.mean()) / deviation).where(deviation >= 1e-7),
        "bidAdded": pd.Series(money_added(bid, bid_size)).rolling(20, 1).sum(),
        "trend": price.rolling(60, 2).apply(slope_of, raw=True),
        "ofi": flow[0],
        "mlofi": flow,
    }


def in_pandas(path):
    """The lines of the file that are kept, and their factors."""
    file = pd.read_csv(path, float_precision="round_trip").rename_axis("line")
    if "DateTime" in file:
        file["time"] = pd.to_datetime(file.DateTime, format="%Y.%m.%dT%H:%M:%S.%f")
    else:
        file["time"] = pd.to_datetime("2023-02-01 " + file.UpdateTime)
    file = file.sort_values(["SecurityID", "time", "line"])
    ladders = [
        file.filter(regex=rf"^{stem}\d+$").set_axis(range(10), axis=1).astype(float)
        for stem in FILES[path.name][1]
    ]
    trading = file[(ladders[0][0] > 0) & (ladders[2][0] > ladders[0][0])]
    stocks = [
        factors_of_one_stock(stock.time, *(ladder.loc[stock.index] for ladder in ladders))
        for _, stock in trading.groupby("SecurityID")
    ]
    return trading.index, {key: np.concatenate([each[key] for each in stocks]) for key in stocks[0]}


def in_spark(session, path, folder):
    time, stems = FILES[path.name]
    ladders = map("{} AS {}".format, stems, ["bid", "bidQty", "ask", "askQty"])
    keys = ["SecurityID AS symbol", f"{time} AS time", "monotonically_increasing_id() AS line"]
    file = session.read.format("ndarray_csv").options(fold_columns=True).load(str(path))
    rows = file.coalesce(1).selectExpr(*keys, *ladders)
    rows.write.format("ndarray").options(sort_columns="symbol,time,line").save(folder)
    session.read.format("ndarray").load(folder).createTempView("snapshots")
    session.conf.set("spark.ndarray.dialect", "dolphindb")
    guide = (ROOT / "docs/order-books.md").read_text(encoding="utf-8")
    session.sql(re.search(r"CREATE OR REPLACE TEMPORARY VIEW factors.*?;", guide, re.DOTALL)[0])
    factors = nd.to_arrow(session.table("factors"), max_bytes=None)
    return factors.to_pandas().sort_values(["symbol", "time", "line"])


@pytest.mark.parametrize("name", FILES)
def test_factors_of_the_guide_equal_pandas(spark, tmp_path, name):
    path = DATA / name
    if name == "generated.csv":
        write_books(path := tmp_path / name)
    elif not path.exists():
        pytest.skip(f"The sample data is not at {DATA}")
    lines, expected = in_pandas(path)

    found = in_spark(spark.newSession(), path, str(tmp_path / "snapshots"))

    assert_array_equal(found.line, lines)
    assert list(found.columns[3:]) == list(expected)
    for factor, values in expected.items():
        missing = np.full(values.shape[1:], np.nan)
        ours = np.array([missing if each is None else each for each in found[factor]], float)
        assert np.isfinite(values).mean() > 0.9, factor
        scale = np.nanmedian(np.abs(values))
        assert_allclose(ours, values, rtol=1e-7, atol=1e-7 * scale, err_msg=factor)
