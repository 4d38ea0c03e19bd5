from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import ndarray_spark as nd

SST = Path(__file__).resolve().parents[2] / "examples/data/sst.nc"


@pytest.fixture(scope="module")
def tropics(spark):
    spark.sql(f"CREATE ARRAY exported FROM '{SST}'")
    return spark.sql(
        "SELECT *, ARRAY[sst, NULL] AS pair FROM NDARRAY_SLICE('exported', {lat: [0, 45)})"
    )


def cells(table):
    return sorted(
        (row["time"].strftime("%F"), row["lat"], row["lon"], row["sst"], row["pair"])
        for row in table.to_pylist()
    )


def test_slice_exports_to_parquet_and_arrow_ipc(tropics, tmp_path):
    tropics.write.parquet(str(tmp_path / "parquet"))
    nd.write_ipc(tropics, tmp_path / "slice.arrow")

    from_ipc = cells(pa.ipc.open_file(tmp_path / "slice.arrow").read_all())
    assert len(from_ipc) == 3 * 2 * 6
    assert from_ipc[0] == ("2024-01-01", 0, 0, 28, [28, None])
    assert from_ipc[7] == ("2024-01-01", 30, 60, None, [None, None])
    assert cells(pq.read_table(tmp_path / "parquet")) == from_ipc
    assert cells(nd.to_arrow(tropics)) == from_ipc


def test_empty_export_keeps_its_columns_and_a_failed_one_the_old_file(tropics, tmp_path):
    path = tmp_path / "slice.arrow"
    nd.write_ipc(tropics.where("lon < 0"), path)

    with pytest.raises(Exception, match="on purpose"):
        nd.write_ipc(tropics.selectExpr("cast(raise_error('on purpose') AS INT)"), path)

    assert list(tmp_path.iterdir()) == [path]
    table = pa.ipc.open_file(path).read_all()
    assert (table.num_rows, table.column_names) == (0, tropics.columns)
