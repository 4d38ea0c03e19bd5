"""Builds the package with the jars in it: Maven for those that are out of date, then Flit.

NDARRAY_SPARK_VERSIONS, such as "3.5,4.3", leaves out the jars for the other Sparks.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from flit_core import buildapi

PROJECT = Path(__file__).resolve().parents[1]
ROOT = PROJECT.parent
JARS = Path("src/ndarray_spark/jars")
SPARKS = ("3.5", "4.0", "4.1", "4.2", "4.3")
_NOT_SHIPPED = {"examples", "integration", "benchmarks"}
_UNCHECKED = ["-Dmaven.test.skip=true", "-Dspotless.check.skip", "-Derrorprone=-Xlint:none"]


def build_wheel(
    wheel_directory: str, config_settings: object = None, metadata_directory: object = None
) -> str:
    target = os.path.abspath(wheel_directory)
    with _staged():
        return str(buildapi.build_wheel(target))


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    target = os.path.abspath(sdist_directory)
    with _staged():
        return str(buildapi.build_sdist(target))


def build_editable(
    wheel_directory: str, config_settings: object = None, metadata_directory: object = None
) -> str:
    """An editable package holds no jars, and uses those that Maven leaves in its source tree."""
    target = os.path.abspath(wheel_directory)
    with _inside(PROJECT):
        return str(buildapi.build_editable(target))


def prepare_metadata_for_build_wheel(
    metadata_directory: str, config_settings: object = None
) -> str:
    target = os.path.abspath(metadata_directory)
    with _inside(PROJECT):
        return str(buildapi.prepare_metadata_for_build_wheel(target))


@contextmanager
def _inside(folder: Path) -> Iterator[None]:
    before = Path.cwd()
    os.chdir(folder)
    try:
        yield
    finally:
        os.chdir(before)


@contextmanager
def _staged() -> Iterator[None]:
    """Works in a copy of the package with the jars added. An unpacked sdist has them already."""
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder)
        shutil.copy(PROJECT / "pyproject.toml", copy)
        for name in ("src", "tools"):
            shutil.copytree(PROJECT / name, copy / name)
        if not (copy / JARS).is_dir():
            jars = [jar for spark in _sparks() for jar in _built(spark)]
            (copy / JARS).mkdir()
            for file in (*jars, ROOT / "config/jvm.options", ROOT / "shell/NOTICE"):
                shutil.copy(file, copy / JARS)
        with _inside(copy):
            yield


def _sparks() -> list[str]:
    named = os.environ.get("NDARRAY_SPARK_VERSIONS", "").replace(",", " ").split()
    if not set(named) <= set(SPARKS):
        sys.exit(f"NDARRAY_SPARK_VERSIONS holds {named}. Choose among {', '.join(SPARKS)}.")
    if not (ROOT / "pom.xml").is_file():
        sys.exit(f"The jars' sources are not in {ROOT}. Build from the whole repository.")
    return named or list(SPARKS)


def _built(spark: str) -> list[Path]:
    """The bundle and the shell's jars for one Spark, made anew if a source is newer than they."""
    pom = (ROOT / "pom.xml").read_text(encoding="utf-8")
    version = re.findall(r"<version>(.*?)</version>", pom)[0]
    ending = f"{spark}_{'2.12' if spark == '3.5' else '2.13'}-{version}.jar"
    shell = ROOT / f"shell/target/jars-{spark}"
    ours = [ROOT / f"bundle/target/ndarray-spark-{ending}", shell / f"ndarray-shell-{ending}"]
    jars = [*ours, shell / "jline.jar", shell / "picocli.jar"]
    if not all(jar.is_file() for jar in jars) or _last_change(pom) > min(
        jar.stat().st_mtime for jar in ours
    ):
        try:
            _maven(spark, [f"-Pspark-{spark}"] if f"<id>spark-{spark}</id>" in pom else [])
        except BaseException:
            for jar in ours:
                jar.unlink(missing_ok=True)  # A half-written one would pass for up to date.
            raise
    return jars


def _last_change(pom: str) -> float:
    """Folders count too, so that a deleted source shows."""
    sources = [ROOT / "pom.xml"]
    for module in set(re.findall(r"<module>(.*?)</module>", pom)) - _NOT_SHIPPED:
        sources.append(ROOT / module / "pom.xml")
        for folder in (ROOT / module).glob("src/*"):
            if folder.name != "test":
                sources += folder.rglob("*")
    return max(source.stat().st_mtime for source in sources)


def _maven(spark: str, profile: list[str]) -> None:
    maven = shutil.which("mvn")
    if maven is None:
        sys.exit("Building the jars needs Maven and a JDK 17. Install them, or install a wheel.")
    print(f"Building the jars for Spark {spark}", flush=True)
    # A folder of its own: this build skips tests and lint, and must not pass for a checked one.
    folder = f"-Dbuild.folder=target/wheel-{spark}"
    command = [maven, "--batch-mode", "--quiet", *profile, *_UNCHECKED, folder]
    if subprocess.call([*command, "-pl", "bundle,shell", "-am", "package"], cwd=ROOT) != 0:
        sys.exit(f"Maven failed for Spark {spark}, as it says above.")
