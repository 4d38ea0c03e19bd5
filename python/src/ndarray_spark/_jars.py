"""Finds the jars that fit the installed PySpark."""

import os
from pathlib import Path

import pyspark

JAR_VARIABLE = "NDARRAY_SPARK_JAR"
PACKAGED = Path(__file__).resolve().parent / "jars"


def spark_release() -> str:
    return ".".join(pyspark.__version__.split(".")[:2])


def find_bundle(given: str | os.PathLike[str] | None = None) -> str:
    """The path or URL given, else the variable's, else the package's own, else a source tree's."""
    spark = spark_release()
    named = os.fspath(given) if given is not None else os.environ.get(JAR_VARIABLE)
    if named:
        name = named.rsplit("/", 1)[-1]
        if name.startswith("ndarray-spark-") and not name.startswith(f"ndarray-spark-{spark}_"):
            raise ValueError(f"{name} is for another Spark. Use the jar built for Spark {spark}.")
        if ":/" in named:
            return named
        if not Path(named).is_file():
            raise FileNotFoundError(f"There is no jar at {named}. Check the path.")
        return str(Path(named).resolve())
    trees = (*PACKAGED.parents, Path.cwd(), *Path.cwd().parents)
    for folder in (PACKAGED, *(tree / "bundle/target" for tree in trees)):
        if built := list(folder.glob(f"ndarray-spark-{spark}_*.jar")):
            return str(max(built, key=lambda path: path.stat().st_mtime))
    raise FileNotFoundError(f"{_lacking()} Or pass jar=..., or set {JAR_VARIABLE}.")


def find_shell() -> list[Path]:
    """The jars of `ndarray-sql`, other than Spark's: the shell, the bundle and two libraries."""
    own = list(PACKAGED.glob(f"ndarray-*-{spark_release()}_*.jar"))
    if not own:
        raise FileNotFoundError(f"{_lacking()} In the source tree, use bin/ndarray-sql.")
    return [*own, PACKAGED / "jline.jar", PACKAGED / "picocli.jar"]


def _lacking() -> str:
    held = sorted(jar.name.split("-")[2].split("_")[0] for jar in PACKAGED.glob("ndarray-spark-*"))
    problem = f"This package has no jar for PySpark {spark_release()}"
    if not held:
        return f"{problem}. Install it from a wheel, or run `mvn -DskipTests package`."
    return f"{problem}, only for {', '.join(held)}. Run `pip install 'pyspark=={held[-1]}.*'`."
