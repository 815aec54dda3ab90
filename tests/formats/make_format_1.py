"""Writes the warehouse, reviews and reports of tests/formats/1 from its inputs: MP1 final, and MP2 a draft.
MP2's package becomes tests/formats/package-1.zip.

usage: python tests/formats/make_format_1.py

Once format 1 is released, they are what later releases are tested against, and this is never run again.
"""

import shutil
from pathlib import Path

from landmrv.flows.pipeline import Request, monitor
from landmrv.tasks.package import package
from landmrv.tasks.project import open_project
from landmrv.tasks.review_demo import fill_made_up_review

FOLDER = Path(__file__).parent / "1"

if __name__ == "__main__":
    for path in FOLDER.iterdir():
        if path.name not in ("project.toml", "inputs"):
            shutil.rmtree(path) if path.is_dir() else path.unlink()
    with open_project(FOLDER) as project:
        fill_made_up_review(FOLDER, project.connection, project.settings, project.settings.period("MP1"))
    for request in (Request(FOLDER, "finalize", "MP1"), Request(FOLDER, "run", "MP2")):
        assert monitor(request).outcome == "done"
    package(FOLDER, "MP2", None, FOLDER.with_name("package-1.zip"))
    (FOLDER / ".landmrv.lock").unlink(missing_ok=True)
