"""The line protocol in which the benchmarks talk to a script."""

import sys
from collections.abc import Callable, Iterable, Mapping


def serve(commands: Mapping[str, Callable[..., Iterable[object]]]) -> None:
    """Answer each line of a command and its arguments with one line. Tabs part the fields."""
    for line in sys.stdin:
        command, *arguments = line.rstrip("\n").split("\t")
        print(*commands[command](*arguments), sep="\t", flush=True)
