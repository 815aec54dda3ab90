"""Digests of files, values and code. Each is the same on every machine."""

import hashlib
import json
from functools import cache
from pathlib import Path

from pydantic import BaseModel

_PACKAGE = Path(__file__).resolve().parents[1]

# The code whose change can change what a step gives.
READING_CODE = ("schema", "inputs", "tasks/load.py", "tasks/record_digest.py")
CHECKING_CODE = ("schema", "expectations", "sql", "tasks/checks.py")
CALCULATION_CODE = ("carbon",)
ALL_CODE = ("schema", "inputs", "expectations", "sql", "carbon", "reports", "tasks")


def file_sha256(path: Path) -> str:
    with path.open("rb") as content:
        return hashlib.file_digest(content, "sha256").hexdigest()


def bytes_sha256(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def digest(*values: object) -> str:
    """Of anything that JSON can hold, dates and models. A field at its default counts as absent, so that a field
    added by a later release changes no digest."""
    return bytes_sha256(json.dumps(values, sort_keys=True, default=_plain).encode())


def _plain(value: object) -> object:
    return value.model_dump(mode="json", exclude_defaults=True) if isinstance(value, BaseModel) else str(value)


def code_digest(parts: tuple[str, ...]) -> str:
    return digest([_part_digest(part) for part in parts])


@cache
def _part_digest(part: str) -> str:
    root = _PACKAGE / part
    files = [root] if root.is_file() else [path for path in root.rglob("*") if path.suffix in (".py", ".sql")]
    # A checkout on Windows may have other line ends.
    contents = {path.relative_to(_PACKAGE).as_posix(): path.read_bytes().replace(b"\r\n", b"\n") for path in files}
    return digest({name: bytes_sha256(content) for name, content in contents.items()})
