"""A made-up planting small enough to run in a second, whose figures are plain arithmetic.

A stem weighs 10 kg for each cm of diameter. Every plot of 1000 m2 has 30 cm in all in C2021 and 36 cm in C2022, so
there is no variance and no discount: 3 t/ha x 0.47 x 44/12 x 100 ha = 517 t CO2e in MP1, and a fifth of that in MP2.
"""

import functools
import hashlib
import shutil
import tempfile
from pathlib import Path

from running import answer

from landmrv.tasks.project import open_project
from landmrv.tasks.review_demo import fill_made_up_review

FORMAT_1 = Path(__file__).resolve().parents[1] / "formats" / "1"
MP1_TCO2E, MP2_TCO2E = 517.0, 103.4

_SCRATCH = tempfile.TemporaryDirectory(prefix="landmrv-tiny-")


def new_project(folder):
    """Only project.toml and the inputs."""
    shutil.copytree(FORMAT_1 / "inputs", folder / "inputs")
    shutil.copy(FORMAT_1 / "project.toml", folder)
    return folder


def reported_project(folder):
    """Both periods have their first draft."""
    return Path(shutil.copytree(_reported(), folder))


def final_project(folder):
    """MP1 is final, as version 2."""
    return Path(shutil.copytree(_final(), folder))


@functools.cache
def _reported():
    folder = new_project(Path(_SCRATCH.name) / "reported")
    run(folder)
    return folder


@functools.cache
def _final():
    folder = reported_project(Path(_SCRATCH.name) / "final")
    pass_review(folder, "MP1")
    answer("finalize", folder, "--period", "MP1", "--direct")
    return folder


def run(folder, period="MP2"):
    return answer("run", folder, "--period", period, "--direct")


def pass_review(folder, period):
    with open_project(folder) as project:
        fill_made_up_review(folder, project.connection, project.settings, project.settings.period(period))


def query(folder, sql):
    return [tuple(row) for row in answer("sql", folder, sql)["rows"]]


def versions(folder):
    return sorted(path.relative_to(folder / "reports").as_posix() for path in folder.glob("reports/*/*"))


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): hashlib.sha256(path.read_bytes()).hexdigest() for path in files}


def append(path, text):
    with path.open("a", encoding="utf-8") as file:
        file.write(text)
