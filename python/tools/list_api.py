"""Prints the public Python API, one name a line, for the listings of releases in config/api."""

import importlib
import inspect
import pkgutil
from collections.abc import Iterator

import ndarray_spark


def lines() -> Iterator[str]:
    modules = [each.name for each in pkgutil.iter_modules(ndarray_spark.__path__)]
    for name in ["", *(f".{each}" for each in modules if not each.startswith("_"))]:
        module = importlib.import_module(f"ndarray_spark{name}")
        for key, value in inspect.getmembers(module):
            own = getattr(value, "__module__", None) == module.__name__ and not key.startswith("_")
            if not own and key not in getattr(module, "__all__", ()):
                continue
            if inspect.isfunction(value):
                parameters = inspect.signature(value).parameters.values()
                bare = [each.replace(annotation=each.empty) for each in parameters]
                yield f"{module.__name__}.{key}{inspect.Signature(bare)}"
            elif inspect.isclass(value):
                yield f"{module.__name__}.{key} is a {value.__mro__[1].__name__}"


if __name__ == "__main__":
    print(*lines(), sep="\n")
