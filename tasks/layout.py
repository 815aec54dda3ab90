"""Where things are in a project folder, and how to write there so that a crash leaves nothing half done."""

import os
import re
import shutil
import uuid
from collections.abc import Generator
from contextlib import contextmanager, suppress
from pathlib import Path

WAREHOUSE = "warehouse.duckdb"
ARCHIVE = "archive"
REPORTS = "reports"
FINDINGS_SHEET = "findings.xlsx"
LOCK = ".landmrv.lock"
STAGING = ".staging"

# Forbidden on some file system, or with a meaning of its own: a leading dot, a trailing dot or space, a device's name.
_UNSAFE = re.compile(
    r'[\x00-\x1f\x7f/\\:*?"<>|%]|\A[. ]|[. ]\Z|\A(?=(?:con|prn|aux|nul|com\d|lpt\d) *(?:\.|\Z)).', re.IGNORECASE
)


def folder_name(identifier: str) -> str:
    """An id as one folder's name on any system. `urllib.parse.unquote` gives the id back."""
    return _UNSAFE.sub(lambda match: f"%{ord(match.group()):02X}", identifier)


def version_path(period_id: str, version: int) -> str:
    """Relative to the project folder."""
    return f"{REPORTS}/{folder_name(period_id)}/v{version:03d}"


@contextmanager
def staging(folder: Path) -> Generator[Path]:
    """An empty folder in the project, to build in and then rename from. Needs the project's lock."""
    area = folder / STAGING / uuid.uuid4().hex[:12]
    area.mkdir(parents=True)
    try:
        yield area
    finally:
        shutil.rmtree(area, ignore_errors=True)
        with suppress(OSError):
            area.parent.rmdir()


def put_in_place(built: Path, target: Path) -> None:
    """Moves a finished file or flat folder to `target` in one step, which a power cut cannot split or undo."""
    target.parent.mkdir(parents=True, exist_ok=True)
    if built.stat().st_dev != target.parent.stat().st_dev:
        # A rename cannot cross to another disk, such as a mounted reports/.
        landed = target.parent / f"{STAGING}-{'folder' if built.is_dir() else 'file'}"
        shutil.rmtree(landed, ignore_errors=True)
        built = Path(shutil.move(built, landed))
    for path in (*(built.iterdir() if built.is_dir() else ()), built):
        _flush(path)
    built.replace(target)
    _flush(target.parent)


def _flush(path: Path) -> None:
    if path.is_dir() and os.name == "nt":
        return
    descriptor = os.open(path, os.O_RDONLY if path.is_dir() else os.O_RDWR)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
