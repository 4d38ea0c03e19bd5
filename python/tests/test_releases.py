"""Every call that a release took still works, and means the same."""

import builtins
import inspect
import pkgutil
import re
from pathlib import Path

import pytest

LISTINGS = Path(__file__).resolve().parents[2] / "config/api"


def accepts_all_calls(parameters, function):
    """Released parameters keep their place, name and default, and new ones are optional."""
    old = inspect.signature(eval(f"lambda {parameters}: None")).parameters
    new = inspect.signature(function).parameters
    for place, (name, before) in enumerate(old.items()):
        now = new.get(name)
        if now is None or before.default not in (before.empty, now.default):
            return False
        if before.kind == before.KEYWORD_ONLY:
            if now.kind not in (now.KEYWORD_ONLY, now.POSITIONAL_OR_KEYWORD):
                return False
        elif now.kind != before.kind or list(new).index(name) != place:
            return False
    return all(
        each.default is not each.empty or each.kind in (each.VAR_POSITIONAL, each.VAR_KEYWORD)
        for name, each in new.items()
        if name not in old
    )


def holds(line):
    name, parameters, parent = re.fullmatch(r"([\w.]+)(?:\((.*)\)| is a (\w+))", line).groups()
    value = pkgutil.resolve_name(name)
    if parent:
        return issubclass(value, getattr(builtins, parent))
    return accepts_all_calls(parameters, value)


def test_released_api_remains():
    lines = [
        line for file in LISTINGS.glob("*-python.txt") for line in file.read_text().splitlines()
    ]

    assert len(lines) > 100
    assert [line for line in lines if not holds(line)] == []


@pytest.mark.parametrize(
    ("function", "compatible"),
    [
        (lambda a, b=1, more=0, *, c=2, d=3: None, True),
        (lambda a, more=0, b=1, *, c=2: None, False),
        (lambda a, b=9, *, c=2: None, False),
        (lambda a, b, *, c=2: None, False),
        (lambda x, b=1, *, c=2: None, False),
        (lambda a, b=1, *, c=2, d: None, False),
        (lambda a, *, b=1, c=2: None, False),
    ],
)
def test_the_check_tells_additions_from_breaks(function, compatible):
    assert accepts_all_calls("a, b=1, *, c=2", function) == compatible
