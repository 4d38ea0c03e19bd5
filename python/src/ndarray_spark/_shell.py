"""The command `ndarray-sql`: starts the shell's JVM on the jars of the installed PySpark."""

import os
import shlex
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pyspark

from ndarray_spark._jars import PACKAGED, find_shell

_JAVA_NEEDED = "Java 17 or later is needed. Install it, or set JAVA_HOME."


def main() -> int:
    try:
        command = [*_command(), *sys.argv[1:]]
    except (FileNotFoundError, ValueError) as error:
        print(f"ndarray-sql: {error}", file=sys.stderr)
        return 1
    # The terminal sends Ctrl-C to the JVM too, which decides what it means.
    signal.signal(signal.SIGINT, lambda *_: None)
    environment = {"SPARK_LOCAL_IP": "127.0.0.1", **os.environ}
    with subprocess.Popen(command, stderr=subprocess.PIPE, env=environment) as java:
        signal.signal(signal.SIGTERM, lambda *_: java.terminate())
        for line in java.stderr or ():
            if line.startswith(b"Unrecognized option: --enable-native-access"):
                print(f"ndarray-sql: {_JAVA_NEEDED}", file=sys.stderr, flush=True)
            # The JVM warns that the Vector API is incubating, and no option turns that off.
            if not line.startswith(b"WARNING: Using incubator modules"):
                sys.stderr.buffer.write(line)
                sys.stderr.buffer.flush()
    return java.returncode if java.returncode >= 0 else 128 - java.returncode


def _command() -> list[str]:
    home = os.environ.get("JAVA_HOME")
    java = shutil.which("java", path=os.path.join(home, "bin") if home else None)
    if java is None:
        raise FileNotFoundError(_JAVA_NEEDED)
    spark = Path(pyspark.__path__[0], "jars")
    if not spark.is_dir() and "SPARK_HOME" in os.environ:
        spark = Path(os.environ["SPARK_HOME"], "jars")
    if not spark.is_dir():
        raise FileNotFoundError(
            f"Spark's jars are not in {spark}. Install pyspark, or set SPARK_HOME."
        )
    # Ours come first, since Spark carries an older JLine.
    jars = [*find_shell(), spark / "*"]
    return [
        java,
        f"@{PACKAGED / 'jvm.options'}",
        "-XX:MaxRAMPercentage=50",
        f"-Dndarray.shell.input={'terminal' if os.isatty(0) else 'pipe'}",
        f"-Dndarray.shell.errors={'terminal' if os.isatty(2) else 'pipe'}",
        *shlex.split(os.environ.get("JAVA_OPTS", "")),
        "-cp",
        os.pathsep.join(map(str, jars)),
        "io.github.ndarrayspark.shell.SqlShell",
    ]
