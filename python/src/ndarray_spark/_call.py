"""Calls SQL functions by name, which works on Spark Connect too."""

from collections.abc import Sequence
from typing import TypeAlias

from pyspark.sql import Column
from pyspark.sql import functions as sql

Constant: TypeAlias = "bool | int | float | str | Sequence[Constant] | None"
Argument: TypeAlias = "Column | Constant"


def text(value: Argument) -> Argument:
    """An argument for which a string is a constant, not a column's name."""
    return sql.lit(value) if isinstance(value, str) else value


def call(
    name: str,
    required: Sequence[Argument],
    optional: Sequence[Argument] = (),
    more: Sequence[Argument] = (),
) -> Column:
    """Optional arguments that are None are left off the end, and are NULL elsewhere."""
    given = list(optional)
    while given and given[-1] is None and not more:
        given.pop()
    arguments = [
        sql.col(value) if isinstance(value, str) else _literal(value)
        for value in (*required, *given, *more)
    ]
    return sql.call_function(name, *arguments)


def _literal(value: Argument) -> Column:
    if isinstance(value, list | tuple):
        return sql.array(*(_literal(item) for item in value))
    return sql.lit(value)
