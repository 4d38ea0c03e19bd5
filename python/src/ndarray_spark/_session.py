"""Starts Spark with the jar and the extension."""

import os
from collections.abc import Mapping
from pathlib import Path

import pyspark
from pyspark.sql import SparkSession

EXTENSION = "io.github.ndarrayspark.NdArrayExtensions"
JAR_VARIABLE = "NDARRAY_SPARK_JAR"


def settings(
    conf: Mapping[str, str] | None = None, *, jar: str | os.PathLike[str] | None = None
) -> dict[str, str]:
    """Returns `conf` with the jar and the extension added, for `builder.config(map=...)`.

    Without `jar`, a path or URL, it is the one that NDARRAY_SPARK_JAR names, or else the one
    built in the source tree around the working directory.
    """
    result = dict(conf or {})
    for key, value in (("spark.jars", _find_jar(jar)), ("spark.sql.extensions", EXTENSION)):
        present = [item.strip() for item in result.get(key, "").split(",") if item.strip()]
        result[key] = ",".join(dict.fromkeys([*present, value]))
    return result


def session(
    conf: Mapping[str, str] | None = None, *, jar: str | os.PathLike[str] | None = None
) -> SparkSession:
    """Starts a session with `settings(conf, jar=jar)`, or returns the one that is running.

    A new session shows times in UTC, as NetCDF and NumPy do, unless `conf` says otherwise.
    """
    if SparkSession.getActiveSession() is None:
        conf = settings({"spark.sql.session.timeZone": "UTC", **(conf or {})}, jar=jar)
    spark = SparkSession.builder.config(map=dict(conf or {})).getOrCreate()
    if not spark.catalog.functionExists("nd_flatten"):
        raise RuntimeError(
            "This Spark lacks the NDArray extension, which loads only when the JVM starts. Restart"
            " Python and call ndarray_spark.session() before any other use of Spark. On a cluster,"
            f" install the jar and set spark.sql.extensions={EXTENSION}."
        )
    return spark


def _find_jar(given: str | os.PathLike[str] | None) -> str:
    spark = ".".join(pyspark.__version__.split(".")[:2])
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
    for folder in (Path.cwd(), *Path.cwd().parents):
        built = list(folder.glob(f"bundle/target/ndarray-spark-{spark}_*.jar"))
        if built:
            return str(max(built, key=lambda path: path.stat().st_mtime))
    raise FileNotFoundError(
        f"No NDArray jar for Spark {spark} was found. Pass jar=..., set {JAR_VARIABLE}, or run in"
        " the source tree after `mvn -DskipTests -pl bundle -am package`."
    )
