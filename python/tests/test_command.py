"""The installed `ndarray-sql`, in a pipe and on a terminal."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pexpect
import pytest

COMMAND = str(Path(sys.executable).with_name("ndarray-sql"))
SST = Path(__file__).resolve().parents[2] / "examples/data/sst.nc"

pytestmark = pytest.mark.skipif(not Path(COMMAND).exists(), reason="The wheel is not installed")


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    options = f"-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -Xmx1g -Duser.home={tmp_path}"
    monkeypatch.setenv("JAVA_OPTS", options)


def test_script_prints_json_and_stops_at_an_error_without_a_trace():
    script = f"SELECT count(*) AS n FROM NDARRAY_READ('{SST}'); DESCRIBE ARRAY absent; SELECT 1"

    done = subprocess.run([COMMAND, "--format=json"], input=script, text=True, capture_output=True)

    assert done.returncode == 1
    assert json.loads(done.stdout) == {"n": 90}
    errors = [line for line in done.stderr.splitlines() if not line.endswith("0 s")]  # Progress.
    assert len(errors) == 1
    assert errors[0].startswith("Error: [NDARRAY_NOT_FOUND]")


def test_terminal_completes_shows_progress_cancels_and_remembers(tmp_path):
    with pexpect.spawn(COMMAND, env=os.environ | {"TERM": "xterm"}, timeout=120) as shell:
        for typed, shown in [
            ("", "ndarray> "),
            (f"CREATE ARRAY ocean FROM '{SST}';\r", "Done in"),
            ("SELECT rowwa\t(array(1, 3), array(1, 1)) * count(*)\r", "-> "),
            ("FROM oce\t;\r", r"180\.0"),
            ("SELECT max(hash(id)) FROM range(1000000000000000);\r", r"0 of \d+ tasks"),
            ("\x03", r"Cancelled\."),
            ("\x12rowWavg\r", r"180\.0"),
            ("exit\r", pexpect.EOF),
        ]:
            shell.send(typed)
            shell.expect(shown)
            if shown in ("Done in", r"180\.0", r"Cancelled\."):
                shell.expect("ndarray> ")

    assert shell.exitstatus == 0
    assert "FROM ocean;" in (tmp_path / ".ndarray_sql_history").read_text()
