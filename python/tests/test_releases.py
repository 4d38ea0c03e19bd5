"""Calls that an earlier release took still have their functions and parameters."""

import importlib
import inspect
import json
from pathlib import Path

import pytest

RELEASES = Path(__file__).resolve().parents[3] / "shared/releases"


@pytest.mark.skipif(not RELEASES.is_dir(), reason=f"The releases are not at {RELEASES}")
def test_functions_keep_their_leading_parameters():
    calls = [
        name
        for listing in RELEASES.glob("*/expected.json")
        for name in json.loads(listing.read_text())["surface"]
        if name.startswith("ndarray_spark.")
    ]
    assert calls
    missing = []
    for call in calls:
        module, name = call[: call.index("(")].rsplit(".", 1)
        function = getattr(importlib.import_module(module), name, None)
        parameters = ", ".join(inspect.signature(function).parameters) if function else None
        if not function or not f"{module}.{name}({parameters}".startswith(call):
            missing.append(call)
    assert missing == []
