"""Fails if a folder imports one that the architecture does not allow it to (docs/design.md)."""

import ast
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]

_STEPS = {"reports", "expectations", "inputs", "sql", "carbon"}
MAY_IMPORT: dict[str, set[str]] = {
    "schema": set(),
    **{folder: {"schema"} for folder in _STEPS},
    "tasks": {"schema", *_STEPS},
    "flows": {"schema", "tasks"},
    "deployments": {"schema", "flows"},
    "cli": {"schema", "deployments", "flows", "tasks", *_STEPS},
}
# The calculation stays free of storage and orchestration.
BARRED_LIBRARIES = {"carbon": {"duckdb", "prefect", "great_expectations", "pathlib", "os", "shutil", "tempfile"}}


def imported(source: str, package: list[str]) -> Iterator[tuple[int, list[str]]]:
    """Each import's line, and the full dotted name that it reaches."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from ((node.lineno, alias.name.split(".")) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = package[: len(package) - node.level + 1] if node.level else []
            module = node.module.split(".") if node.module else []
            yield from ((node.lineno, [*base, *module, alias.name]) for alias in node.names)


def violations(root: Path) -> Iterator[str]:
    for folder, allowed in MAY_IMPORT.items():
        for path in sorted((root / folder).rglob("*.py")):
            place = path.relative_to(root)
            for line, name in imported(path.read_text(encoding="utf-8"), ["landmrv", *place.parts[:-1]]):
                is_ours = name[0] == "landmrv" and len(name) > 1
                if (is_ours and name[1] not in {folder, *allowed}) or name[0] in BARRED_LIBRARIES.get(folder, ()):
                    yield f"{place.as_posix()}:{line}: {folder}/ may not import {'.'.join(name[:2])}"


if __name__ == "__main__":
    sys.exit("\n".join(dict.fromkeys(violations(ROOT))) or 0)
