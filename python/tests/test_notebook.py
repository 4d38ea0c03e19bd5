from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

import ndarray_spark as nd

ROOT = Path(__file__).resolve().parents[2]
TENX = ROOT.parent / "shared/data/tenx"


@pytest.mark.parametrize(
    ("name", "pictures"),
    [
        ("sea_temperature", ["map.png"]),
        ("anomaly", ["anomaly.png", "stations.png"]),
        pytest.param(
            "single_cell",
            ["quality.png"],
            marks=pytest.mark.skipif(not TENX.is_dir(), reason="../shared/data is absent"),
        ),
    ],
)
def test_notebook_passes_its_own_checks_and_draws(name, pictures, tmp_path, monkeypatch):
    monkeypatch.setenv("NDARRAY_SPARK_JAR", nd.settings()["spark.jars"])
    monkeypatch.setenv("JAVA_TOOL_OPTIONS", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC")
    monkeypatch.setenv("TENX", str(TENX))
    notebook = nbformat.read(ROOT / f"examples/notebooks/{name}.ipynb", as_version=4)

    NotebookClient(notebook, timeout=170, resources={"metadata": {"path": tmp_path}}).execute()

    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert sum("image/png" in output.get("data", {}) for output in outputs) == len(pictures)
    assert all((tmp_path / picture).stat().st_size > 20_000 for picture in pictures)
