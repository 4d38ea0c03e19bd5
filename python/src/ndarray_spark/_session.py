"""Starts Spark with the jar and the extension, or connects to one that has them."""

import os
from collections.abc import Mapping

from pyspark.errors import PySparkException
from pyspark.sql import SparkSession

from ndarray_spark._jars import find_bundle

EXTENSION = "io.github.ndarrayspark.NdArrayExtensions"


def settings(
    conf: Mapping[str, str] | None = None, *, jar: str | os.PathLike[str] | None = None
) -> dict[str, str]:
    """Returns `conf` with the jar and the extension added, for `builder.config(map=...)`.

    Without `jar`, a path or URL, it is the one that NDARRAY_SPARK_JAR names, or else this
    package's own for the installed PySpark.
    """
    result = dict(conf or {})
    for key, value in (("spark.jars", find_bundle(jar)), ("spark.sql.extensions", EXTENSION)):
        present = [item.strip() for item in result.get(key, "").split(",") if item.strip()]
        result[key] = ",".join(dict.fromkeys([*present, value]))
    return result


def session(
    conf: Mapping[str, str] | None = None, *, jar: str | os.PathLike[str] | None = None
) -> SparkSession:
    """Starts a session with `settings(conf, jar=jar)`, or returns the one that is running.

    If `spark.remote` in `conf`, or SPARK_REMOTE, names a Spark Connect server, it connects to that.
    A new session shows times in UTC, as NetCDF and NumPy do, unless `conf` says otherwise.
    """
    conf = dict(conf or {})
    spark = _running()
    if spark is None:
        conf = {"spark.sql.session.timeZone": "UTC", **conf}
        remote = conf.get("spark.remote") or os.environ.get("SPARK_REMOTE", "")
        if remote:
            # As in a classic session, an error is its message.
            conf.setdefault("spark.sql.connect.serverStacktrace.enabled", "false")
        if not remote.startswith("sc://"):
            conf = settings(conf, jar=jar)
    if spark is not None and _is_remote(spark) and "spark.remote" not in conf:
        # The builder would ask for the server's address again.
        for key, value in conf.items():
            spark.conf.set(key, value)
    else:
        spark = SparkSession.builder.config(map=dict(conf)).getOrCreate()
    if spark.catalog.functionExists("nd_flatten"):
        return spark
    if _is_remote(spark):
        raise RuntimeError(
            "This Spark Connect server lacks the NDArray extension. Start it with the jar for its"
            f" Spark in --jars, and with --conf spark.sql.extensions={EXTENSION}."
        )
    raise RuntimeError(
        "This Spark lacks the NDArray extension, which needs Java 17 and loads only when the JVM"
        " starts. Restart Python and call ndarray_spark.session() before any other use of Spark."
        f" On a cluster, install the jar and set spark.sql.extensions={EXTENSION}."
    )


def _running() -> SparkSession | None:
    try:
        return SparkSession.active()
    except PySparkException:
        return None


def _is_remote(spark: SparkSession) -> bool:
    return type(spark).__module__.startswith("pyspark.sql.connect")
