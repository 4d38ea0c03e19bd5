import pyspark
import pytest

import ndarray_spark as nd
from ndarray_spark import _jars

SPARK = ".".join(pyspark.__version__.split(".")[:2])


def test_settings_keep_other_jars_and_extensions():
    jar = f"s3a://bucket/ndarray-spark-{SPARK}_2.13-1.jar"

    conf = nd.settings({"spark.jars": "a.jar", "spark.sql.extensions": "x.Delta"}, jar=jar)

    assert conf == {
        "spark.jars": f"a.jar,{jar}",
        "spark.sql.extensions": "x.Delta,io.github.ndarrayspark.NdArrayExtensions",
    }
    assert nd.settings(conf, jar=jar) == conf


@pytest.fixture
def packaged(tmp_path, monkeypatch):
    monkeypatch.delenv("NDARRAY_SPARK_JAR", raising=False)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(_jars, "PACKAGED", tmp_path / "jars")
    (tmp_path / "jars").mkdir()
    return tmp_path / "jars"


def test_jar_of_the_installed_pyspark_is_chosen(packaged, monkeypatch):
    names = {"3.5.10": "ndarray-spark-3.5_2.12-1.jar", "4.1.0.dev1": "ndarray-spark-4.1_2.13-1.jar"}
    for name in names.values():
        (packaged / name).touch()

    for version, name in names.items():
        monkeypatch.setattr(pyspark, "__version__", version)
        assert nd.settings()["spark.jars"] == str(packaged / name)
    monkeypatch.setattr(pyspark, "__version__", "5.0.0")
    with pytest.raises(FileNotFoundError, match=r"PySpark 5\.0, only for 3\.5, 4\.1"):
        nd.settings()


def test_jar_is_found_in_the_source_tree_or_refused(packaged, tmp_path, monkeypatch):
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
