"""Find the files to read."""

from pathlib import Path

from ..schema.findings import Finding
from ..schema.settings import Settings


def discover(folder: Path, settings: Settings) -> tuple[list[str], list[Finding]]:
    return sorted(path.relative_to(folder).as_posix() for path in (folder / "inputs").rglob("*.csv")), []
