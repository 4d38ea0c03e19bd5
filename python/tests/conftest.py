import os
import sys

import pytest

import ndarray_spark as nd

os.environ["PYSPARK_PYTHON"] = sys.executable
os.environ["SPARK_LOCAL_IP"] = "127.0.0.1"


@pytest.fixture(scope="session")
def spark(tmp_path_factory):
    session = nd.session(
        {
            "spark.master": "local[2]",
            "spark.driver.memory": "480m" if "NDARRAY_SMALL_DRIVER" in os.environ else "1g",
            "spark.ui.enabled": "false",
            "spark.ui.showConsoleProgress": "false",
            "spark.driver.extraJavaOptions": "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC",
            "spark.sql.shuffle.partitions": "2",
            "spark.sql.warehouse.dir": str(tmp_path_factory.mktemp("warehouse")),
            # Not UTC, so that a conversion that leans on the session's zone shows.
            "spark.sql.session.timeZone": "America/New_York",
        }
    )
    yield session
    session.stop()
