"""Every error reaches Python short, with its condition and SQLSTATE."""

from pathlib import Path

import pytest
from pyspark.errors import AnalysisException, SparkRuntimeException

GRID = "DIMS (x INT64 DOMAIN [0, 100)) ATTRS (v DOUBLE) TILE_EXTENTS (10)"
RAGGED = "SELECT transpose(array(array(id), array(1, 2))) FROM range(2)"


@pytest.fixture(scope="module", autouse=True)
def strict(spark):
    spark.sql(f"CREATE ARRAY strict {GRID}")
    yield
    spark.sql("DROP ARRAY strict PURGE")


def assert_named(error, condition, state):
    assert (error.getCondition(), error.getSqlState()) == (f"NDARRAY_{condition}", state)
    assert str(error).startswith(f"[NDARRAY_{condition}] ")
    assert error.getMessage().startswith(f"[NDARRAY_{condition}] ")
    assert "\tat " not in str(error)


@pytest.mark.parametrize(
    ("statement", "condition", "state"),
    [
        ("SELECT * FROM NDARRAY_SLICE('absent', {})", "NOT_FOUND", "42704"),
        ("ALTER ARRAY strict SET (colour = 'red')", "INVALID_ARGUMENT", "22023"),
        ("INSERT INTO ARRAY strict VALUES (100, 0)", "INVALID_COORDINATE", "23514"),
        ("INSERT INTO strict SELECT id, 0 FROM range(101)", "INVALID_COORDINATE", "23514"),
        ("INSERT INTO strict SELECT 1, id FROM range(9)", "DUPLICATE_COORDINATE", "23505"),
        (RAGGED, "RAGGED_ARRAY", "2202E"),
    ],
)
def test_a_failure_on_the_driver_or_in_a_task(spark, statement, condition, state):
    with pytest.raises(SparkRuntimeException) as failure:
        spark.sql(statement).collect()
    assert_named(failure.value, condition, state)


def test_a_refusal_at_analysis(spark):
    with pytest.raises(AnalysisException) as failure:
        spark.sql("SELECT array_sum(1)")
    assert_named(failure.value, "TYPE_MISMATCH", "42K09")


def test_a_damaged_file_that_a_task_reads(spark, tmp_path: Path):
    spark.range(1000).write.format("ndarray").save(str(tmp_path))
    for file in (tmp_path / "data").iterdir():
        file.write_bytes(file.read_bytes()[:-9])
    with pytest.raises(SparkRuntimeException) as failure:
        spark.read.format("ndarray").load(str(tmp_path)).collect()
    assert_named(failure.value, "CORRUPT_FILE", "XX001")
