import pyspark
import pytest

import ndarray_spark as nd

SPARK = ".".join(pyspark.__version__.split(".")[:2])


def test_settings_keep_other_jars_and_extensions():
    jar = f"s3a://bucket/ndarray-spark-{SPARK}_2.13-1.jar"

    conf = nd.settings({"spark.jars": "a.jar", "spark.sql.extensions": "x.Delta"}, jar=jar)

    assert conf == {
        "spark.jars": f"a.jar,{jar}",
        "spark.sql.extensions": "x.Delta,io.github.ndarrayspark.NdArrayExtensions",
    }
    assert nd.settings(conf, jar=jar) == conf


def test_jar_is_found_in_the_source_tree_or_refused(tmp_path, monkeypatch):
    monkeypatch.delenv("NDARRAY_SPARK_JAR", raising=False)
    target = tmp_path / "bundle/target"
    target.mkdir(parents=True)
    monkeypatch.chdir(target)
    with pytest.raises(FileNotFoundError, match="NDARRAY_SPARK_JAR"):
        nd.settings()
    with pytest.raises(FileNotFoundError, match=r"absent\.jar"):
        nd.settings(jar="absent.jar")
    with pytest.raises(ValueError, match="another Spark"):
        nd.settings(jar="ndarray-spark-2.4_2.11-1.jar")

    built = target / f"ndarray-spark-{SPARK}_2.13-1.jar"
    built.touch()

    assert nd.settings()["spark.jars"] == str(built)


def test_running_session_is_reused(spark):
    assert nd.session() is spark
    assert spark.conf.get("spark.sql.session.timeZone") == "America/New_York"
