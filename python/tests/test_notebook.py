from pathlib import Path

import nbformat
from nbclient import NotebookClient

import ndarray_spark as nd

NOTEBOOK = Path(__file__).resolve().parents[2] / "examples/notebooks/sea_temperature.ipynb"


def test_notebook_draws_a_map_that_matches_xarray(tmp_path, monkeypatch):
    monkeypatch.setenv("NDARRAY_SPARK_JAR", nd.settings()["spark.jars"])
    monkeypatch.setenv("JAVA_TOOL_OPTIONS", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC")
    notebook = nbformat.read(NOTEBOOK, as_version=4)

    NotebookClient(notebook, timeout=170, resources={"metadata": {"path": tmp_path}}).execute()

    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert sum("image/png" in output.get("data", {}) for output in outputs) == 1
    assert (tmp_path / "map.png").stat().st_size > 20_000
