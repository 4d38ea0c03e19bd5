import re
from pathlib import Path

import matplotlib
import xarray as xr
from numpy.testing import assert_allclose

ROOT = Path(__file__).resolve().parents[2]


def run_examples(name, tmp_path, monkeypatch):
    matplotlib.use("agg")
    monkeypatch.chdir(tmp_path)
    page = (ROOT / name).read_text(encoding="utf-8")
    code = "\n".join(re.findall(r"```python\n(.*?)```", page, re.DOTALL))
    # The JVM keeps the working directory that it started in.
    code = code.replace("'examples/", f"'{ROOT}/examples/")
    code = re.sub(r'\.(save|parquet)\("', lambda call: f"{call[0]}{tmp_path}/", code)
    names = {}
    exec(code, names)
    return names


def test_readme_draws_the_anomaly_that_xarray_computes(utc, tmp_path, monkeypatch):
    names = run_examples("README.md", tmp_path, monkeypatch)

    months = xr.load_dataset(ROOT / "examples/data/monthly.nc").sst.groupby("time.month")
    assert_allclose(names["december"].anomaly, (months - months.mean())[-1:], atol=1e-9)
    assert (tmp_path / "anomaly.png").stat().st_size > 10_000


def test_examples_of_the_manual_run_in_order(spark, tmp_path, monkeypatch):
    names = run_examples("docs/python.md", tmp_path, monkeypatch)

    assert names["table"].num_rows == 54
    assert spark.read.format("ndarray").load(str(tmp_path / "anomaly")).count() == 90
