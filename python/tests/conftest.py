import os
import socket
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager
from pathlib import Path

import pyspark
import pytest

import ndarray_spark as nd

os.environ["PYSPARK_PYTHON"] = sys.executable
os.environ["SPARK_LOCAL_IP"] = "127.0.0.1"


def pytest_addoption(parser):
    parser.addoption(
        "--connect", action="store_true", help="go through a Spark Connect server on loopback"
    )


def pytest_runtest_setup(item):
    if item.get_closest_marker("classic") and item.config.getoption("--connect"):
        pytest.skip("It needs a classic session")


@pytest.fixture(scope="session")
def spark(request, tmp_path_factory):
    at_start = {
        "spark.master": "local[2]",
        "spark.driver.memory": "480m" if "NDARRAY_SMALL_DRIVER" in os.environ else "1g",
        "spark.ui.enabled": "false",
        "spark.ui.showConsoleProgress": "false",
        "spark.driver.extraJavaOptions": "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC",
        "spark.sql.shuffle.partitions": "2",
        "spark.sql.warehouse.dir": str(tmp_path_factory.mktemp("warehouse")),
    }
    # Not UTC, so that a conversion that leans on the session's zone shows.
    zone = {"spark.sql.session.timeZone": "America/New_York"}
    with ExitStack() as stack:
        conf = at_start
        if request.config.getoption("--connect"):
            server = connect_server(nd.settings(at_start), tmp_path_factory.mktemp("server"))
            conf = {"spark.remote": stack.enter_context(server)}
        session = nd.session(conf | zone)
        yield session
        session.stop()


@pytest.fixture
def utc(spark):
    zone = spark.conf.get("spark.sql.session.timeZone")
    spark.conf.set("spark.sql.session.timeZone", "UTC")
    yield spark
    spark.conf.set("spark.sql.session.timeZone", zone)


@contextmanager
def connect_server(conf, folder):
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    binding = {"address": "127.0.0.1", "port": port}
    conf = conf | {f"spark.connect.grpc.binding.{key}": value for key, value in binding.items()}
    command = [
        Path(pyspark.__file__).with_name("bin") / "spark-submit",
        *(word for key, value in conf.items() for word in ("--conf", f"{key}={value}")),
        *("--class", "org.apache.spark.sql.connect.service.SparkConnectServer", "spark-internal"),
    ]
    home = {"SPARK_HOME": str(Path(pyspark.__file__).parent)}
    log = folder / "log"
    with (
        log.open("w") as out,
        subprocess.Popen(command, cwd=folder, env=os.environ | home, stdout=out, stderr=out) as jvm,
    ):
        try:
            while not listens(port):
                assert jvm.poll() is None, log.read_text()
                time.sleep(0.2)
            yield f"sc://127.0.0.1:{port}"
        finally:
            jvm.terminate()


def listens(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0
