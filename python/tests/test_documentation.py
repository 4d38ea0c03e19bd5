import re
from pathlib import Path

import matplotlib

ROOT = Path(__file__).resolve().parents[2]


def test_examples_of_the_manual_run_in_order(spark, tmp_path, monkeypatch):
    matplotlib.use("agg")
    monkeypatch.chdir(tmp_path)
    page = (ROOT / "docs/python.md").read_text(encoding="utf-8")
    code = "\n".join(re.findall(r"```python\n(.*?)```", page, re.DOTALL))
    # The JVM keeps the working directory that it started in.
    code = code.replace("'examples/", f"'{ROOT}/examples/")
    code = re.sub(r'\.(save|parquet)\("', lambda call: f"{call[0]}{tmp_path}/", code)
    names = {}

    exec(code, names)

    assert names["table"].num_rows == 54
    assert spark.read.format("ndarray").load(str(tmp_path / "anomaly")).count() == 90
